import { Chain, type DataOf, type ItemOf, type Ref, type Snapshot } from '@x/chain';
import type { Status } from '@x/sync';
import { type Collection, type CollectionQuery, CollectionSource, normalizeQuery } from './collection-source.js';
import type { Progress } from './source.js';
import { StatusSource } from './status-source.js';
import { toChain, useSource } from './use-source.js';
import { UserSource } from './user-source.js';
import { ValueSource } from './value-source.js';
import { type TimeWindowQuery, type TimeWindowView, toTimeline, WindowSource } from './window-source.js';

type Absent = null | undefined;
type Writable<T, Parent> = Parameters<Ref<T, Parent>['write']>[0];

/** Writes as `put` does. A function is given what the hook shows now, and returns what to write. */
export type Setter<T, Parent> = (
  data: Writable<T, Parent> | ((current: DataOf<T, Parent> | undefined) => Writable<T, Parent>),
) => void;

type Live<T, Parent> = [value: DataOf<T, Parent> | undefined, set: Setter<T, Parent>, progress: Progress];

/** The live value of a field: `undefined` if there is none, `null` if it was deleted. With no ref, reads nothing. */
export function useValue<T extends string | number | boolean | Absent, Parent>(
  ref: Ref<T, Parent> | Absent,
): Live<T, Parent> {
  return useLive('useValue', ref);
}

/** A live node, one level deep. The setter merges fields in. With no ref, reads nothing. */
export function useNode<T extends object, Parent>(ref: Ref<T, Parent> | Absent): Live<T, Parent> {
  return useLive('useNode', ref);
}

/** The first pages of a live collection. Each row reads its own data, with `useNode` or `useValue`. */
export function useCollection<T extends object, Parent>(
  ref: Ref<T, Parent> | Absent,
  query: CollectionQuery = {},
): Collection<ItemOf<T>> {
  const chain = ref === null || ref === undefined ? undefined : toChain('useCollection', ref);
  const normalized = normalizeQuery(query);
  return useSource(chain, () => new CollectionSource(chain, normalized), normalized);
}

/** A live window on the timeline of a node, and the functions that move it. With no ref, reads nothing. */
export function useTimeWindow<T extends object, Parent>(
  ref: Ref<T, Parent> | Absent,
  query: TimeWindowQuery<Snapshot<ItemOf<T>>> = {},
): TimeWindowView<Snapshot<ItemOf<T>>> {
  const chain = ref === null || ref === undefined ? undefined : toChain('useTimeWindow', ref);
  const timeline = chain && toTimeline(chain, query);
  const { first, last, start, end, filter, filterKey } = query;
  return useSource(chain, () => new WindowSource(timeline), [first, last, start, end, !!filter, filterKey]);
}

/** The live `status()` of the database that a ref belongs to. */
export function useStatus<T, Parent>(ref: Ref<T, Parent>): Status {
  const root = toChain('useStatus', ref).back(-1);
  return useSource(root, () => new StatusSource(root));
}

/** The live `is` of `gun.user()`: who is logged in, or `undefined`. */
export function useUser<Identity>(user: { readonly is: Identity | undefined }): Identity | undefined {
  const chain = user instanceof Chain && 'is' in user ? user : undefined;
  const standIn = chain && Chain.internals(chain).context.standIn;
  if (!standIn) throw new TypeError('useUser needs the user chain: useUser(gun.user())');
  return useSource(chain, () => new UserSource(user, standIn)).is;
}

function useLive<T, Parent>(hook: string, ref: Ref<T, Parent> | Absent): Live<T, Parent> {
  const chain = ref === null || ref === undefined ? undefined : toChain(hook, ref);
  const { value, set, loading, complete, error } = useSource(chain, () => new ValueSource(chain));
  return [value as DataOf<T, Parent> | undefined, set, { loading, complete, error }];
}
