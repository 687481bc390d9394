import { Chain } from '@x/chain';
import type { GunError } from '@x/graph';
import { listenWithCompleteness } from './listen.js';
import { cachedSnapshot, isCacheComplete, isSameSnapshot, withEdit } from './snapshot.js';
import { type Progress, Source } from './source.js';

export interface ValueState extends Progress {
  readonly value: unknown;
  readonly set: (data: unknown) => void;
}

/** The value or node at one place, with the hook's own edits on top until the database shows them. */
export class ValueSource extends Source<ValueState> {
  readonly #chain: Chain | undefined;
  #isLoading: boolean;
  #isComplete = false;
  /** What the database last gave, without the edits. */
  #confirmed: unknown;
  /**
   * Writes that the listener cannot show yet, as they wait for a link or for the rest of their node. A controlled input
   * needs its new text before its event handler returns, or React puts the old text back and the caret jumps.
   */
  #edits: { data: unknown; hasLanded: boolean }[] = [];
  #readError: GunError | undefined;
  #writeError: GunError | undefined;

  constructor(chain: Chain | undefined) {
    super({ value: undefined, loading: !!chain, complete: false, error: undefined, set: (data) => this.#set(data) });
    this.#chain = chain;
    this.#isLoading = !!chain;
  }

  protected override peek(): ValueState {
    this.#readCache();
    this.#isComplete = !!this.#chain && !this.#isLoading && isCacheComplete(this.#chain);
    return {
      ...this.getServerSnapshot(),
      value: this.#confirmed,
      loading: this.#isLoading,
      complete: this.#isComplete,
    };
  }

  protected start(): () => void {
    if (!this.#chain) return () => {};
    let isFirst = true;
    this.#readError = undefined;
    const onError = (error: GunError): void => {
      this.#readError = error;
      this.#show();
    };
    const onComplete = (complete: boolean): void => {
      this.#isComplete = complete;
      this.#show();
    };
    return listenWithCompleteness(this.#chain, { wantsAbsence: true, onComplete, onError }, ({ value, complete }) => {
      this.#isComplete = !!complete;
      // A peer's refusal is followed by whatever is known locally, which is no sign of recovery.
      if (!isFirst || this.#readError?.code.startsWith('STORE_')) this.#readError = undefined;
      isFirst = false;
      this.#confirm(value);
      this.#show();
    });
  }

  #set(next: unknown): void {
    const chain = this.#chain;
    if (!chain) throw new TypeError('There is nowhere to write: the hook was given no ref');
    const data = typeof next === 'function' ? next(this.getSnapshot().value) : next;
    const edit = { data, hasLanded: false };
    this.#edits.push(edit);
    this.#writeError = undefined;
    chain.write(data).catch((error: GunError) => {
      // A late acknowledgement is not a lost write.
      if (error.code === 'TIMEOUT') return;
      this.#edits = this.#edits.filter((other) => other !== edit);
      this.#writeError = error;
      this.#show();
    });
    Chain.internals(chain).context.writer.afterPending(() => {
      edit.hasLanded = true;
      this.#readCache();
      this.#show();
    });
    this.#show();
  }

  #readCache(): void {
    const cached = this.#chain && cachedSnapshot(this.#chain);
    if (cached !== undefined) this.#confirm(cached);
  }

  #confirm(value: unknown): void {
    if (!isSameSnapshot(value, this.#confirmed)) this.#confirmed = value;
    this.#edits = this.#edits.filter((edit) => !edit.hasLanded);
    this.#isLoading = false;
  }

  #show(): void {
    const shown = this.getSnapshot();
    const value = this.#edits.reduce((snapshot, { data }) => withEdit(snapshot, data), this.#confirmed);
    this.publish({
      set: shown.set,
      value: isSameSnapshot(value, shown.value) ? shown.value : value,
      loading: this.#isLoading && !this.#readError,
      complete: this.#isComplete && !this.#isLoading,
      error: this.#writeError ?? this.#readError,
    });
  }
}
