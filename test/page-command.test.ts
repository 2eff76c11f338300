import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { page } from "../src/index.js";
import { codes, flat, folderWith, groupcap, refusal } from "./support/harness.js";

const BLANK = readFileSync("dist/groupcap.html", "utf8");
const table = (name, rows = 400) => `${name}\n${Array.from({ length: rows }, (_, i) => 50 + (i % 101)).join("\n")}\n`;
const model = (scenarios, rest = {}) => JSON.stringify(flat({ A: 100 }, { confidence: 0.95, scenarios, ...rest }));

/** What a page holds, read by an HTML parser and zlib rather than by the page's own code. */
function heldIn(path) {
  const { document } = parseHTML(readFileSync(path, "utf8"));
  const { sha256, files } = JSON.parse(document.getElementById("own-model").textContent);
  const pieces = [...document.querySelectorAll(".own-model")].map((one) =>
    gunzipSync(Buffer.from(one.textContent, "base64")),
  );
  const texts = files.map((file) => [file.path, Buffer.concat(pieces.splice(0, file.pieces)).toString()]);
  return { sha256, files, texts: Object.fromEntries(texts) };
}

describe("groupcap page", () => {
  it("writes a copy of the built page", () => {
    const at = folderWith();
    const { stdout, stderr } = groupcap("page new/copy.html --format json", at());
    expect(readFileSync(at("new/copy.html"), "utf8") === BLANK).toBe(true);
    expect(JSON.parse(stdout)).toMatchObject({ file: "new/copy.html", bytes: Buffer.byteLength(BLANK), holds: [] });
    expect(stderr).toBe("");
  });

  it("puts in every file that the model reads and no other, and says so", () => {
    const long = table("A", 700_000);
    const at = folderWith({
      "secret-deal/q4/model.json": model("../data/*.csv", { rules: "rules.yaml" }),
      "secret-deal/q4/rules.yaml": "defaults: { maxTransfer: 90 }",
      "secret-deal/q4/salaries.csv": "A\n1\n",
      "secret-deal/data/1.csv": long,
      "secret-deal/data/2.csv": table("A"),
    });
    const { stdout, stderr } = groupcap(["page", at("b.html"), "--model", at("secret-deal/q4/model.json")]);
    const { texts, files } = heldIn(at("b.html"));
    expect(Object.keys(texts)).toEqual(["model.json", "rules.yaml", "../data/1.csv", "../data/2.csv"]);
    expect(texts["../data/1.csv"] === long).toBe(true);
    expect(files[2]).toMatchObject({ pieces: 2, sha256: createHash("sha256").update(long).digest("hex") });
    expect(/secret-deal|salaries|groupcap-test/.test(readFileSync(at("b.html"), "utf8"))).toBe(false);
    expect(stdout).toMatch(/holds the model and its\s+data,\s+in\s+4\s+files.*\.\.\/data\/2\.csv/s);
    expect(stderr).toMatch(/^warning: Whoever has the page .* whole, with the columns, sheets/m);
  });

  it("adds only elements that hold data, whatever the files are called", async () => {
    const name = "<!--<script></script><img src=x>.csv";
    const at = folderWith({ "model.json": model(name), [name]: table("A") });
    await page(at("b.html"), { model: at("model.json") });
    const text = readFileSync(at("b.html"), "utf8");
    const added = /<p id="opening-note">[^<]*<\/p>\n(<script type="[\w/]+" \w+="own-model">[^<]*<\/script>\n)+/;
    expect(text.replace(added, "") === BLANK).toBe(true);
    expect(heldIn(at("b.html")).texts[name]).toBe(table("A"));
  });

  it("gives the same bytes from any folder, and another key for other data", async () => {
    const written = async (rows) => {
      const at = folderWith({ "model.json": model("s.csv"), "s.csv": table("A", rows) });
      expect(codes(await page(at("b.html"), { model: at("model.json") }))).toContain("holds-data");
      return at("b.html");
    };
    const [one, same, other] = [await written(400), await written(400), await written(401)];
    expect(readFileSync(one).equals(readFileSync(same))).toBe(true);
    expect(heldIn(other).sha256).not.toBe(heldIn(one).sha256);
  });

  it("leaves an earlier page as it was if the model is refused", () => {
    const at = folderWith({ "model.json": model("s.csv"), "s.csv": `${table("A")}oops\n60\n`, "b.html": "earlier" });
    const { status, stderr } = groupcap("page b.html --model model.json", at());
    expect([status, stderr]).toEqual([2, groupcap("check model.json", at()).stderr]);
    expect(readFileSync(at("b.html"), "utf8")).toBe("earlier");
    expect(readdirSync(at()).sort()).toEqual(["b.html", "model.json", "s.csv"]);
  });

  it("never writes over an input, a model or the built page", async () => {
    const at = folderWith({ "model.json": model("s.csv"), "s.csv": table("A") });
    symlinkSync(at("s.csv"), at("link.html"));
    expect(await refusal(page(at("link.html"), { model: at("model.json") }))).toMatch(/is the input s\.csv/);
    expect(await refusal(page(at("model.json")))).toMatch(/must end in \.html/);
    expect(await refusal(page("dist/groupcap.html"))).toMatch(/never overwritten/);
    expect(readFileSync(at("s.csv"), "utf8")).toBe(table("A"));
  });

  it("refuses files beyond its limit before it reads them", async () => {
    const at = folderWith({ "model.json": model("s.csv"), "s.csv": "" });
    truncateSync(at("s.csv"), 200 * 2 ** 20);
    expect(await refusal(page(at("b.html"), { model: at("model.json") }))).toMatch(
      /^model\.json: with s\.csv, its files come to 201 MiB, and a page holds 200 MiB at most\. .* without --model/,
    );
    expect(existsSync(at("b.html"))).toBe(false);
  });

  it("refuses two files that the page would take for one", async () => {
    const [composed, decomposed] = ["\u00e9.csv", "e\u0301.csv"];
    const at = folderWith({ [`parts/${composed}`]: table("A"), [`parts/${decomposed}`]: table("A", 401) });
    writeFileSync(at("model.json"), model("parts"));
    expect(await refusal(page(at("b.html"), { model: at("model.json") }))).toMatch(/would both be parts/);
  });
});
