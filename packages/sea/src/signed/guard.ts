import { beats, type Entry, GunError, type Key, keyId } from '@x/graph';
import { type Guard, isSuperseded, lookUp, type Network, type Replica, type Write } from '@x/sync';
import type { Present } from './certificate.js';
import { checkAgainst, checkAge, dependsOnHeld, examine, type Proof, type SignedDataOptions } from './rules.js';
import { isMarked } from './soul.js';

function isSame(entry: Entry, held: Entry | undefined): boolean {
  return held?.state === entry.state && !beats(entry, held) && !beats(held, entry);
}

/**
 * Only a peer that was dialled may vouch that a write is history. One that was accepted could pass off any write as
 * a reply or a repair, so all that it sends is judged as new.
 */
function isNew({ peer, offer }: Write): boolean {
  return peer ? !peer.isTrusted : !offer;
}

/** The rules of signed data, on the write path of one replica. */
export class SignedGuard implements Guard {
  /** What depends on earlier writes is checked again by `recheck`. */
  readonly isConcurrent = true;
  readonly options: SignedDataOptions = {};
  /** Local entries that were signed or proved before they were written. */
  readonly proved: WeakSet<Entry> = new WeakSet();
  readonly #replica: Replica;
  readonly #network: Network | undefined;
  /** The lookups under way. A burst of writes under one certificate shares those of its block list. */
  readonly #lookups = new Map<string, Promise<Entry | undefined>>();
  #hasReportedLegacy = false;

  constructor(replica: Replica, network: Network | undefined) {
    this.#replica = replica;
    this.#network = network;
  }

  write(entry: Entry, _peer: unknown, write: Write): 'omit' | Promise<void> | undefined {
    if (!this.options.secure && !isMarked(entry.soul)) return undefined;
    const replica = this.#replica;
    if (this.proved.has(entry)) return void checkAge(entry, replica.clock.now());
    // What is cached has been proved. It goes on all the same, since its commit may have failed.
    if (isSame(entry, replica.graph.get(entry.soul, entry.field))) return undefined;
    const proof = examine(entry, this.options, replica.clock.now());
    if (!proof) return undefined;
    return isSuperseded(replica, entry, write) ? 'omit' : this.prove(entry, proof, write);
  }

  recheck(entry: Entry, write: Write): void {
    if (write.isReplacement || !isMarked(entry.soul) || !dependsOnHeld(entry)) return;
    checkAgainst(entry, this.#replica.graph.get(entry.soul, entry.field));
  }

  async prove(entry: Entry, proof: Proof, write: Write): Promise<void> {
    const replica = this.#replica;
    try {
      const checkPresent = await proof();
      if (dependsOnHeld(entry) && !write.isReplacement) {
        checkAgainst(entry, await (isNew(write) ? this.#held(entry) : lookUp(replica, entry)));
      }
      if (!checkPresent || !isNew(write)) return;
      const present: Present = { nowMs: replica.clock.now(), held: (key) => this.#held(key) };
      await checkPresent(present).catch(async (error) => {
        // A write that was taken while its certificate held stays taken, though its ack was lost.
        if (!isSame(entry, await lookUp(replica, entry))) throw error;
      });
    } catch (error) {
      if (write.offer) this.#reportLegacy(error, entry);
      throw error;
    }
  }

  #held(key: Key): Promise<Entry | undefined> {
    const id = keyId(key);
    let lookup = this.#lookups.get(id);
    if (!lookup) {
      lookup = lookUp(this.#replica, key, this.#network).finally(() => this.#lookups.delete(id));
      this.#lookups.set(id, lookup);
    }
    return lookup;
  }

  /** The app hears of no refused offer, and an old account that just fails to load would be a mystery. */
  #reportLegacy(error: unknown, { soul }: Entry): void {
    if (this.#hasReportedLegacy || (error as GunError).code !== 'LEGACY_SIGNATURE') return;
    this.#hasReportedLegacy = true;
    const advice = 'To accept such data, set legacySignatures (for xgun, --legacy-signatures).';
    const place = JSON.stringify(soul.slice(0, 200));
    this.#replica.host.report(new GunError('LEGACY_SIGNATURE', `Left out legacy signed data at ${place}. ${advice}`));
  }
}
