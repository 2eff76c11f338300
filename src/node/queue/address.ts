/** Text with the user name, password and query of any Redis address taken out. */
export function withoutSecrets(text: string): string {
  return text.replace(/(rediss?:\/*)\S*@/gi, "$1").replace(/(rediss?:\/\/[^\s?]*)\?\S*/gi, "$1");
}
