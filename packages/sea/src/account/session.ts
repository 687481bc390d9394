import { Chain, type Context, type StandIn } from '@x/chain';
import { GunError } from '@x/graph';
import type { Draft } from '@x/serializer';
import type { Pair } from '../crypto/pair.js';
import { ownerOf, setSigner } from '../signed/index.js';
import type { Identity } from './types.js';

/** The first step of the user chain. It reads as a soul owned by no valid key, so it hides nobody's data. */
export const CURRENT_USER = '~(current user)';

type Job = Parameters<StandIn['route']>[0];

/** A login that is under way. */
export interface Login {
  /** Whether reads and writes wait for it. They need not when the current user only logs in again. */
  readonly isAwaited: boolean;
  /** Resolves with the new user's pair, or with `undefined` if the login fails. */
  readonly outcome: Promise<Pair | undefined>;
  settle(pair: Pair | undefined): void;
}

/** Who is logged in to one database. It steers the user chain's reads and writes into that user's space. */
export class Session implements StandIn {
  readonly root: Chain;
  readonly context: Context;
  is: Identity | undefined;
  pair: Pair | undefined;
  /** Told of each change of user. */
  readonly listeners: Set<(is: Identity | undefined) => void> = new Set();
  /** Each moves one listener of the user chain to the current user's node. */
  readonly #followers = new Set<() => void>();
  #login: Login | undefined;
  /** The id just given to an item whose user is not known yet. Its soul is settled with the write that follows. */
  #unplacedId: string | undefined;

  constructor(root: Chain) {
    const { context } = Chain.internals(root);
    this.root = root;
    this.context = context;
    context.use({
      standIn: this,
      newId: (inner, state, path, options) => {
        if (path[0] !== CURRENT_USER) return inner(state, path, options);
        const soul = this.pin(CURRENT_USER);
        if (soul !== CURRENT_USER) return inner(state, [soul, ...path.slice(1)], options);
        this.#unplacedId = inner(state, []);
        return this.#unplacedId;
      },
    });
  }

  begin(isAwaited: boolean): Login {
    if (this.#login) throw new GunError('BUSY', 'User is already being created or authenticated!');
    let settle: Login['settle'] = () => {};
    const outcome = new Promise<Pair | undefined>((resolve) => {
      settle = resolve;
    });
    this.#login = { isAwaited, outcome, settle };
    return this.#login;
  }

  /** Ends a login that failed. Whoever was logged in stays so. */
  abandon(login: Login): void {
    if (this.#login !== login) return;
    this.#login = undefined;
    login.settle(undefined);
    this.#moveFollowers();
  }

  /** Ends a login that succeeded. Throws if `leave` came first. */
  complete(login: Login, pair: Pair, alias: string): void {
    // Listeners lose the last user's data now, rather than when the next user's has loaded.
    if (this.#login === login && this.pair && this.pair.pub !== pair.pub) {
      this.#set(undefined, undefined);
      this.#moveFollowers();
    }
    if (this.#login !== login) throw cancelled();
    this.#login = undefined;
    login.settle(pair);
    this.#change(pair, { pub: pair.pub, epub: pair.epub, alias });
  }

  leave(): void {
    this.#login?.settle(undefined);
    this.#login = undefined;
    this.#change(undefined, undefined);
  }

  resolve(soul: string | undefined): string | undefined {
    return soul === CURRENT_USER ? this.pair && `~${this.pair.pub}` : soul;
  }

  pin(soul: string): string {
    return (!this.#login?.isAwaited && this.resolve(soul)) || soul;
  }

  follow(...[listener, top]: Parameters<StandIn['follow']>): boolean {
    if (listener.steps[0] !== CURRENT_USER) return false;
    const move = (): void => {
      const soul = this.resolve(CURRENT_USER);
      top.move({ parent: { key: '' }, key: soul ?? '', soul });
    };
    const { onOff } = listener;
    listener.onOff = () => {
      this.#followers.delete(move);
      onOff?.();
    };
    this.#followers.add(move);
    if (!this.#login?.isAwaited) move();
    return true;
  }

  claims(soul: string): boolean {
    return soul === CURRENT_USER || !!ownerOf(soul);
  }

  /** A write belongs to whoever is logged in, or logging in, when it is made, however long its path takes to look up. */
  route(job: Job): Job {
    const unplacedId = this.#unplacedId;
    this.#unplacedId = undefined;
    const own = job.drafts.filter(
      ({ givenSoul }) => givenSoul && (givenSoul === CURRENT_USER || givenSoul === unplacedId),
    );
    if (own.length === 0 && !job.drafts.some(({ givenSoul }) => givenSoul && ownerOf(givenSoul))) return job;
    let writer: Pair | undefined;
    const bind = (pair: Pair | undefined): void => {
      writer = pair;
      if (own.length === 0) return;
      if (!pair) throw new GunError('NOT_LOGGED_IN', 'Nobody is logged in, so there is no user to write as.');
      placeDrafts(job.drafts, own, `~${pair.pub}`);
    };
    const login = this.#login?.isAwaited ? this.#login.outcome.then(bind) : undefined;
    if (!login) bind(this.pair);
    const gate = login && job.gate ? Promise.all([login, job.gate]).then(() => {}) : (login ?? job.gate);
    return { ...job, gate, entries: () => this.#actAs(writer, () => job.entries(this.context.seal)) };
  }

  #actAs<T>(pair: Pair | undefined, task: () => T): T {
    const { pair: current, is } = this;
    if (pair === current) return task();
    this.#set(pair, is);
    try {
      return task();
    } finally {
      this.#set(current, is);
    }
  }

  #set(pair: Pair | undefined, is: Identity | undefined): void {
    this.pair = pair;
    this.is = is;
    setSigner(this.root, pair);
  }

  #change(pair: Pair | undefined, is: Identity | undefined): void {
    const isSame = is?.pub === this.is?.pub && is?.alias === this.is?.alias;
    this.#set(pair, isSame ? this.is : is);
    this.#moveFollowers();
    if (!isSame) for (const listener of [...this.listeners]) this.context.attempt(() => listener(this.is));
  }

  #moveFollowers(): void {
    for (const move of [...this.#followers]) move();
  }
}

export function cancelled(): GunError {
  return new GunError('LOGIN_CANCELLED', 'The user left before the login had finished.');
}

/** Puts the user's soul wherever the drafts stand in for it. */
function placeDrafts(drafts: readonly Draft[], own: readonly Draft[], soul: string): void {
  for (const draft of own) draft.givenSoul = draft.givenSoul === CURRENT_USER ? soul : `${soul}/${draft.givenSoul}`;
  // `set(user)` names its field after the item's soul.
  for (const draft of drafts) for (const slot of draft.fields) if (slot.field === CURRENT_USER) slot.field = soul;
}
