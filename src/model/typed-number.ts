/** A number where the text is one; otherwise the text, which the library then names in its message. */
export function typedNumber(text: string): number | string {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : text.trim();
}
