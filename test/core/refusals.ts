/** A payload's `userErrors` as `CODE path.to.field`, which reads well in an expectation. */
export function refusals({ userErrors }: { userErrors: { code: string; field: string[] | null }[] }) {
  return userErrors.map(({ code, field }) => (field ? `${code} ${field.join('.')}` : code));
}

/** The code of the GraphQL error that a request ends in, or null. */
export function faultOf(request: Promise<unknown>): Promise<string | null> {
  return request.then(
    () => null,
    (error) => error.code ?? Promise.reject(error),
  );
}
