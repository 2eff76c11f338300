const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The text that a piece of XML or HTML without tags stands for. */
export function unescaped(text) {
  return text.replace(/&(?:#(x?[\da-f]+)|(\w+));/gi, (whole, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? whole),
  );
}

const withoutTags = (markup) => markup.replace(/<[^>]*>/g, "");

/** A chart as its description and its labels, in the order in which they are drawn. */
function chartText(svg) {
  const description = /^<svg[^>]* aria-label="([^"]*)"/.exec(svg)?.[1] ?? "";
  const labels = (svg.replace(/<title>.*?<\/title>/gs, "").match(/<text[\s>].*?<\/text>/gs) ?? []).map((label) =>
    withoutTags(label.replaceAll("</tspan><tspan", "</tspan> <tspan")).trim(),
  );
  return `\n[chart] ${description}\n[labels] ${labels.filter(Boolean).join(" | ")}\n`;
}

/** What a reader sees of a page: a line for each heading, paragraph and row of a table, and each chart's labels. */
export function visibleText(html) {
  const text = html
    .replace(/<head>.*?<\/head>|<style.*?<\/style>/gs, "")
    .replace(/<svg.*?<\/svg>/gs, chartText)
    .replace(/<h([1-6])[^>]*>/g, (_, level) => `\n${"#".repeat(level)} `)
    .replace(/<\/(t[dh]|d[td]|span)>(?=<(t[dh]|dd|span)[\s>])/g, " | ")
    .replace(/<\/(h[1-6]|p|li|tr|div|figcaption|summary)>/g, "\n");
  const lines = unescaped(withoutTags(text)).split("\n");
  return `${lines
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n")
    .replace(/\n#/g, "\n\n#")}\n`;
}
