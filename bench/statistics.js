/** By nearest rank, so the result is a value that was measured. */
export function percentile(values, rank) {
  return Float64Array.from(values).sort()[Math.ceil((rank / 100) * values.length) - 1];
}

export function median(values) {
  const sorted = Float64Array.from(values).sort();
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}
