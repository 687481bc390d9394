import type { PutOptions, Seal } from '@x/chain';
import { type Entry, isRecord, linkedSoul } from '@x/graph';
import type { Replica, Write } from '@x/sync';
import { parse } from '../crypto/json.js';
import type { SigningPair } from '../crypto/pair.js';
import { signText } from '../crypto/signature.js';
import { bounded } from './bounded.js';
import { checkCertificate } from './certificate.js';
import type { SignedGuard } from './guard.js';
import { refusal } from './refusal.js';
import { examine } from './rules.js';
import { isContentAddressed, isMarked, ownerOf } from './soul.js';
import { isAccountKey, isEnvelope, signedText, unwrap, type Wrapper, writeWrapper } from './wrapper.js';

const LOCAL_WRITE: Write = { entries: [] };

export function certificateIn(options: PutOptions | undefined): unknown {
  return isRecord(options?.opt) ? options.opt.cert : undefined;
}

function needsSeal({ soul }: Entry): boolean {
  return isMarked(soul) && (!!ownerOf(soul) || isContentAddressed(soul));
}

function isHeldLink(replica: Replica, { soul, field, value }: Entry): boolean {
  const held = replica.graph.get(soul, field);
  return !!held && linkedSoul(value) !== undefined && linkedSoul(value) === linkedSoul(unwrap(held));
}

async function sign(entry: Entry, signer: SigningPair, guest?: Wrapper['guest']): Promise<Entry> {
  const { value } = entry;
  const signature = await bounded(() => signText(signedText(entry, JSON.stringify(value)), signer));
  return { ...entry, value: writeWrapper({ value, signature, guest }) };
}

/**
 * Signs local writes, and does all of their slow checks. The guard then passes them at once, so that they hold up no
 * other write, and `close` and the writes that follow on the same path wait for them.
 */
export function sealer(replica: Replica, guard: SignedGuard, signer?: SigningPair): Seal {
  async function sealOne(entry: Entry, options: PutOptions): Promise<Entry> {
    const owner = ownerOf(entry.soul);
    const given = certificateIn(options);
    if (!owner || !signer || isAccountKey(entry, owner) || (signer.pub !== owner && !given)) {
      const proof = examine(entry, guard.options, replica.clock.now());
      if (proof) await guard.prove(entry, proof, LOCAL_WRITE);
      return entry;
    }
    if (signer.pub === owner) return sign(entry, signer);
    const certificate = parse(given);
    if (!isEnvelope(certificate)) throw refusal.certificate();
    const guest = { pub: signer.pub, certificate };
    const signed = await sign(entry, signer, guest);
    await guard.prove(signed, () => checkCertificate({ entry, owner, guest }), LOCAL_WRITE);
    return signed;
  }

  /** `put` writes each link on its path again. In another's space they are the owner's, and stay as they are. */
  function isOthersLink(entry: Entry): boolean {
    const owner = ownerOf(entry.soul);
    return !!owner && owner !== signer?.pub && isHeldLink(replica, entry);
  }

  async function sealAll(entries: Entry[], options: PutOptions): Promise<Entry[]> {
    const sealed = await Promise.all(entries.map((entry) => (needsSeal(entry) ? sealOne(entry, options) : entry)));
    for (const entry of sealed) {
      if (!needsSeal(entry)) continue;
      guard.recheck(entry, LOCAL_WRITE);
      guard.proved.add(entry);
    }
    return sealed;
  }

  const seal: Seal = (entries, options) => {
    if (!entries.some(needsSeal)) return entries;
    const own = entries.filter((entry) => !isOthersLink(entry));
    return own.some(needsSeal) ? sealAll(own, options) : own;
  };
  if (signer) seal.noteFor = (options) => JSON.stringify({ pub: signer.pub, cert: certificateIn(options) });
  return seal;
}

/**
 * Signs again the entries of a write that has moved to other souls, since a signature covers the soul.
 * Only the write's author can, so this gives nothing while they are not the one who is logged in.
 */
export function reseal(
  replica: Replica,
  guard: SignedGuard,
  signer: SigningPair | undefined,
  entries: Entry[],
  note: string | undefined,
): ReturnType<Seal> | undefined {
  const author = parse(note);
  if (!isRecord(author) || !entries.some(({ soul }) => ownerOf(soul))) return sealer(replica, guard)(entries, {});
  return author.pub === signer?.pub
    ? sealer(replica, guard, signer)(entries, { opt: { cert: author.cert } })
    : undefined;
}
