/** Eight hex digits (FNV-1a) over figures rounded to twelve digits, so that equal tables agree whatever their unit. */
export function checksum(figures: readonly number[]): string {
  let hash = 0x811c9dc5;
  for (const letter of figures.map((figure) => figure.toExponential(11)).join(",")) {
    hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}
