// A module hook. The test server imports node:sqlite, which Node 20 lacks, for a feature that is not used here.
export function resolve(specifier, context, next) {
  return next(specifier === 'node:sqlite' ? 'data:text/javascript,export let DatabaseSync' : specifier, context);
}
