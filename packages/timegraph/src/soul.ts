import { Chain, listen, peek, resolveSoul } from '@x/chain';
import { nameDrafts, toDrafts } from '@x/serializer';

/** Where a cached path leads or, if nowhere yet, the soul that any peer's first write through it will choose. */
function cachedSoul(ref: Chain): string {
  const { soul } = peek(ref);
  if (soul) return soul;
  const { context, steps } = Chain.internals(ref);
  const { replica } = context;
  const [first = '', ...fields] = steps.filter((step) => typeof step === 'string');
  const drafts = toDrafts([context.standIn?.resolve(first) ?? first, ...fields], {});
  nameDrafts(drafts, (parent, field) => {
    const entry = replica.graph.get(parent, field);
    return entry && { value: replica.unwrap(entry), state: entry.state };
  });
  return drafts.at(-1)?.soul as string;
}

/** Calls back when the ref comes to start from another soul, as the user chain does. Returns what ends it. */
function onRestart(ref: Chain, callback: () => void): () => void {
  const { context, steps } = Chain.internals(ref);
  const [first] = steps;
  if (!context.standIn || typeof first !== 'string') return () => {};
  let soul = context.standIn.resolve(first);
  if (soul === first) return () => {};
  return listen(ref.back(-1).get(first), { wantsPlace: true, wantsAbsence: true }, ({ place }) => {
    if (place.soul === soul) return;
    soul = place.soul;
    callback();
  });
}

/** Calls back whenever a link on the ref's path may have changed, and says if all are known. Returns what ends it. */
function onRelink(ref: Chain, callback: () => void, onComplete: (complete: boolean) => void): () => void {
  const { steps } = Chain.internals(ref);
  if (steps.length < 2 || steps.some((step) => typeof step !== 'string')) return () => {};
  // The lookup of the same path fails too, and tells the reader.
  return listen(ref, { wantsPlace: true, wantsAbsence: true, onComplete, onError() {} }, callback);
}

/** The soul whose timeline a live reader shows. It moves with the user, and with the links on the ref's path. */
export class LiveSoul {
  /** Settles once earlier writes have landed and the path has been looked up. Replaced before each `onMove`. */
  current: Promise<string>;
  /** No link on the path is unknown, or may be out of date. */
  isComplete = true;
  readonly #ref: Chain;
  readonly #onMove: () => void;
  readonly #stops: (() => void)[];
  /** What `current` gave: empty if it failed, and absent while it is pending. */
  #known: string | undefined;
  #isClosed = false;

  constructor(ref: Chain, onMove: () => void, onCompleteChange?: () => void) {
    this.#ref = ref;
    this.#onMove = onMove;
    this.current = this.#lookUp();
    const restart = (): void => {
      this.current = this.#lookUp();
      onMove();
    };
    const onComplete = (complete: boolean): void => {
      this.isComplete = complete;
      onCompleteChange?.();
    };
    this.#stops = [onRestart(ref, restart), onRelink(ref, () => this.#check(), onComplete)];
  }

  close(): void {
    this.#isClosed = true;
    for (const stop of this.#stops) stop();
  }

  #lookUp(): Promise<string> {
    this.#known = undefined;
    const lookup = resolveSoul(this.#ref).then((soul) => soul ?? cachedSoul(this.#ref));
    const settle = (soul: string): void => {
      if (lookup !== this.current) return;
      this.#known = soul;
      this.#check();
    };
    lookup.then(settle, () => settle(''));
    return lookup;
  }

  #check(): void {
    if (this.#known === undefined || this.#isClosed || Chain.internals(this.#ref).context.isClosed) return;
    // After a failure only a real link will do: a guess would replace the error by an empty timeline.
    const soul = this.#known ? cachedSoul(this.#ref) : peek(this.#ref).soul;
    if (!soul || soul === this.#known) return;
    this.#known = soul;
    this.current = Promise.resolve(soul);
    this.#onMove();
  }
}
