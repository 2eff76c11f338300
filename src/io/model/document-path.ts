/** Whether a path names YAML or JSON rather than a table. */
export function isDocumentPath(path: string): boolean {
  return /\.(ya?ml|json)$/i.test(path);
}
