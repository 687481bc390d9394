import { GunError } from '@x/graph';
import type { QueryState } from '@x/sync';

/** Decides whether what a one-off read has found may be given as its answer. One check serves all parts of one read. */
export class ReadCheck {
  readonly #needsPeer: boolean;
  /** A part of this read has come from a peer, so to finish it from local data would pass a mixture off as whole. */
  #hasHeardPeer = false;

  /** With `'peer'`, only a peer's whole answer will do. Otherwise local data does too, where no peer can be heard. */
  constructor(until: unknown = 'local') {
    if (until !== 'local' && until !== 'peer')
      throw new TypeError(`until must be 'local' or 'peer', not ${String(until)}`);
    this.#needsPeer = until === 'peer';
  }

  /** Takes the settled state of one part, and throws if the read must fail. `wasLoading`: the read had to wait for it. */
  take(state: QueryState, wasLoading: boolean): void {
    switch (state.kind) {
      case 'loading':
        return;
      case 'denied':
      case 'failed':
        throw state.error;
      case 'complete':
        if (state.by === 'peer') this.#hasHeardPeer ||= wasLoading;
        else if (this.#needsPeer) throw new GunError('NO_PEER', 'There is no peer to answer');
        return;
      case 'partial':
        if (wasLoading || this.#needsPeer || this.#hasHeardPeer) throw cutOff();
        return;
      case 'unknown':
        return this.#takeUnknown(state.reason, wasLoading);
    }
  }

  #takeUnknown(reason: Extract<QueryState, { kind: 'unknown' }>['reason'], wasLoading: boolean): void {
    if (reason === 'relay') {
      if (this.#needsPeer)
        throw new GunError('INCOMPLETE', 'The relay answered without hearing from the relays behind it');
      this.#hasHeardPeer ||= wasLoading;
    } else if (this.#hasHeardPeer && reason !== 'silent') throw cutOff();
    else if (this.#needsPeer && reason === 'offline') throw new GunError('OFFLINE', 'No peer is connected');
    else if (this.#needsPeer) throw new GunError('TIMEOUT', 'No peer answered in time');
  }
}

function cutOff(): GunError {
  return new GunError('INCOMPLETE', "The peer's answer was cut off");
}
