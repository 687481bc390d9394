const IDENTITIES = new Map([
  ['token of released', { id: 'released' }],
  ['token of today', { id: 'today' }],
]);

const isAllowed = ({ identity, soul }) => !soul.startsWith('private/') || soul === `private/${identity.id}`;

export const authenticate = ({ token }) => IDENTITIES.get(token);
export const read = isAllowed;
export const write = isAllowed;
