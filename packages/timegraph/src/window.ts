import type { Chain, Untyped } from '@x/chain';
import { type GunError, toGunError } from '@x/graph';
import { LiveRange } from '@x/sync/range';
import { type Portion, type Time, toCount, toPortion, toTime } from './arguments.js';
import { spanOf } from './buckets.js';
import { coalesced } from './coalesced.js';
import { following, jump, type Move, newer, older, type Position, pin, toPortionOf } from './moves.js';
import { type KeyedRecord, LenientCheck, RecordRead } from './read.js';
import type { RecordReader, TimeRecord } from './reader.js';
import { LiveSoul } from './soul.js';
import { nextState, OPENING, type WindowChange, type WindowState } from './window-state.js';

/** What a window opens on. */
interface WindowDefinition {
  readonly ref: Chain;
  readonly bounds: readonly [startMs: number, endMs: number];
  readonly portion: Portion;
}

/**
 * What to do about a move that had only local records to go by. A `step` is relative to what the user saw, and stands.
 * A `goal` is a time or an offset, which may lie elsewhere, so it is made again when a peer has answered, as a `repeat`.
 */
type MoveKind = 'step' | 'goal' | 'repeat';

/** A live view of consecutive records. Moves take effect in call order; each resolves when its records are shown. */
export class TimeWindow<Value = Untyped> {
  state: WindowState<Value> = OPENING;
  /** Resolves when the first records are shown, or `state.error` says why not. */
  readonly ready: Promise<void>;
  readonly #reader: RecordReader;
  readonly #definition: WindowDefinition;
  readonly #onClose: () => void;
  readonly #soul: LiveSoul;
  readonly #refreshSoon: () => void;
  readonly #listeners = new Set<(state: WindowState<Value>) => void>();
  /** A listener that moves the window or writes makes a new state, which waits until all have had the last. */
  readonly #pendingCalls: (() => void)[] = [];
  /** These two are absent until the window has opened. */
  #position: Position | undefined;
  #range: LiveRange<TimeRecord> | undefined;
  #newest: KeyedRecord | undefined;
  #opening!: Promise<void>;
  /** How often the path has come to lead to another node. A move from before the last time is dropped. */
  #restarts = 0;
  #lastMove: Promise<unknown> = Promise.resolve();
  #movesUnderWay = 0;
  #moveToRepeat: Move | undefined;
  /** Ends the wait of the move that is being shown. */
  #onShown: ((error?: GunError) => void) | undefined;

  /** Made by `timeline.window()`. */
  constructor(reader: RecordReader, definition: WindowDefinition, onClose: () => void) {
    this.#reader = reader;
    this.#definition = definition;
    this.#onClose = onClose;
    this.#refreshSoon = coalesced(reader.context.replica, () => this.#refresh());
    this.#soul = new LiveSoul(definition.ref, () => this.#restart(), this.#refreshSoon);
    this.#open();
    // A window that restarts while it opens, as during a login, is ready when the last opening is.
    const opened = (awaited: Promise<void>): Promise<void> =>
      awaited.then(() => (awaited === this.#opening ? undefined : opened(this.#opening)));
    this.ready = opened(this.#opening);
  }

  get records(): readonly TimeRecord<Value>[] {
    return this.state.records;
  }

  /** Calls back at once, then after each change. Returns the function that ends it. */
  subscribe(listener: (state: WindowState<Value>) => void): () => void {
    const own: typeof listener = (state) => listener(state);
    this.#listeners.add(own);
    own({ ...this.state, entered: this.records, left: [], edited: [] });
    return () => this.#listeners.delete(own);
  }

  /** The oldest `a` records or, with `b`, those after the first `a` up to the `b`-th. */
  first(a: number, b?: number): Promise<void> {
    return this.#enqueue(toPortionOf(toPortion(false, a, b)), 'goal');
  }

  /** The same from the newest end. Skipping none, the window follows. */
  last(a: number, b?: number): Promise<void> {
    return this.#enqueue(toPortionOf(toPortion(true, a, b)), 'goal');
  }

  /** Slides back by `count` records (by default its size), or as far as it can while staying full. */
  older(count?: number): Promise<void> {
    return this.#enqueue(older(count === undefined ? count : toCount(count)), 'step');
  }

  /** Slides forward by `count` records. On reaching the newest, the window follows. */
  newer(count?: number): Promise<void> {
    return this.#enqueue(newer(count === undefined ? count : toCount(count)), 'step');
  }

  /** Shows the records from this time on or, if they would not fill the window, the newest. */
  jump(time: Time | string): Promise<void> {
    return this.#enqueue(jump(toTime(time, 'time')), 'goal');
  }

  /** Stops following, so that arrivals leave the window as it is. `newer` and `last` resume. */
  pin(): Promise<void> {
    // At rest, a record that arrives after this call is not let in. Otherwise the earlier moves come first.
    return this.#enqueue(pin(this.#movesUnderWay === 0 ? this.#newest : undefined), 'step');
  }

  close(): void {
    this.#reader.close();
    this.#listeners.clear();
    this.#leavePosition();
    this.#soul.close();
    this.#onClose();
  }

  #open(): void {
    this.#opening = this.#enqueue(toPortionOf(this.#definition.portion), 'goal').catch(() => {});
  }

  /** Empties the window, and opens it again on the node that its path now leads to. */
  #restart(): void {
    this.#restarts++;
    this.#leavePosition();
    this.#open();
    this.#publish({ records: [], atOldest: false, complete: false, gaps: [] });
  }

  #leavePosition(): void {
    const range = this.#range;
    this.#range = this.#position = this.#newest = this.#moveToRepeat = undefined;
    range?.close();
    this.#onShown?.();
  }

  #enqueue(move: Move, kind: MoveKind): Promise<void> {
    const restarts = this.#restarts;
    this.#movesUnderWay++;
    const moved = this.#lastMove.then(async () => {
      let error: GunError | undefined;
      try {
        await this.#make(move, kind, restarts);
      } catch (cause) {
        error = toGunError(cause, 'STORE_FAILED');
      }
      if (this.#reader.isClosed) return;
      this.#movesUnderWay--;
      if (this.#moveToRepeat) this.#refresh();
      this.#publish({ loading: this.#movesUnderWay > 0, error });
      if (error && !this.#reader.isClosed) throw error;
    });
    // A failed move is also in `state.error`, so a caller need not wait for it.
    this.#lastMove = moved.catch(() => {});
    this.#publish({ loading: true });
    return moved;
  }

  async #make(move: Move, kind: MoveKind, restarts: number): Promise<void> {
    const { bounds, portion } = this.#definition;
    const isDropped = (): boolean => this.#reader.isClosed || restarts !== this.#restarts;
    const span = spanOf(await this.#soul.current, ...bounds);
    if (isDropped()) return;
    const check = new LenientCheck();
    const position = await move({
      span,
      position: this.#position ?? following(span, portion.count),
      newest: this.#newest,
      read: new RecordRead(this.#reader, check),
      check,
    });
    if (isDropped()) return;
    const isGuess = kind !== 'step' && !check.isComplete;
    this.#moveToRepeat = isGuess && kind === 'goal' ? move : undefined;
    if (position === this.#position) return this.#refresh();
    await this.#show(position);
    // A repeat is repeated only after a further outage, or one whose own reads are never complete would go on for ever.
    if (isGuess && !this.state.complete && !isDropped()) this.#moveToRepeat = move;
  }

  #show(position: Position): Promise<void> {
    this.#position = position;
    this.#range ??= new LiveRange(this.#reader.source, position.range, this.#refreshSoon);
    this.#range.moveTo(position.range);
    return new Promise((resolve, reject) => {
      this.#onShown = (error) => (error ? reject(error) : resolve());
      this.#refresh();
    });
  }

  #refresh(): void {
    if (!this.#range || !this.#position) return;
    const { range, size, isAtEnd } = this.#position;
    // One record more than is shown tells whether the far end has been reached.
    const { items, isReady, isComplete, state, error, gaps } = this.#range.read(size + 1);
    const repeat = this.#moveToRepeat;
    const complete = isComplete && this.#soul.isComplete && !repeat;
    // A listener may restart the window, and its next move is not ended by this answer.
    const onShown = this.#onShown;
    if (isReady) {
      const shown = items.slice(0, size);
      const gapsShown = gaps.filter((gap) => gap <= shown.length);
      const oldestFirst = range.reverse ? shown.reverse() : shown;
      const gapsOldestFirst = range.reverse ? gapsShown.map((gap) => shown.length - gap).reverse() : gapsShown;
      const isOldestHere = range.reverse ? items.length <= size : isAtEnd;
      this.#newest = oldestFirst.at(-1);
      this.#publish({
        records: oldestFirst.map(({ item }) => item),
        following: isAtEnd && !!range.reverse,
        atOldest: isOldestHere && (isComplete ? this.#soul.isComplete : gapsOldestFirst[0] !== 0),
        gaps: gapsOldestFirst,
        complete,
        error,
      });
    } else this.#publish({ complete, error });
    if (state.kind !== 'loading') onShown?.(error);
    if (repeat && repeat === this.#moveToRepeat && isComplete && this.#movesUnderWay === 0) {
      this.#moveToRepeat = undefined;
      this.#enqueue(repeat, 'repeat');
    }
  }

  #publish(change: WindowChange): void {
    const state = nextState(this.state, change);
    if (state === this.state) return;
    this.state = state;
    const calls = this.#pendingCalls;
    const isNested = calls.length > 0;
    for (const listener of this.#listeners) calls.push(() => this.#listeners.has(listener) && listener(state));
    if (isNested) return;
    for (const call of calls) this.#reader.context.attempt(call);
    calls.length = 0;
  }
}
