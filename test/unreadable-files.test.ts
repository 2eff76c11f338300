import { Endianness } from "apache-arrow/fb/endianness";
import { Footer } from "apache-arrow/fb/footer";
import { Message } from "apache-arrow/fb/message";
import { MessageHeader } from "apache-arrow/fb/message-header";
import { MetadataVersion } from "apache-arrow/fb/metadata-version";
import { Schema } from "apache-arrow/fb/schema";
import { Builder } from "flatbuffers";
import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { countValues } from "../src/io/model/document-size.js";
import { flat, folderWith, groupcap, refusal } from "./support/harness.js";

describe("big-endian Arrow", () => {
  const int32 = (value) => Buffer.from(Int32Array.of(value).buffer);
  function metadata(wrap) {
    const builder = new Builder();
    Schema.startSchema(builder);
    Schema.addEndianness(builder, Endianness.Big);
    builder.finish(wrap(builder, Schema.endSchema(builder)));
    return builder.asUint8Array();
  }
  const message = metadata((builder, schema) =>
    Message.createMessage(builder, MetadataVersion.V5, MessageHeader.Schema, schema, 0n, 0),
  );
  const footer = metadata((builder, schema) => {
    Footer.startFooter(builder);
    Footer.addSchema(builder, schema);
    return Footer.endFooter(builder);
  });
  const stream = Buffer.concat([int32(-1), int32(message.length), message, int32(-1), int32(0)]);
  const file = Buffer.concat([Buffer.from("ARROW1\0\0"), stream, footer, int32(footer.length), Buffer.from("ARROW1")]);

  it.each(Object.entries({ stream, file }))("is refused as a %s", async (_, bytes) => {
    const scenarios = folderWith({ "s.arrow": bytes })("s.arrow");
    expect(await refusal(run(flat({ Life: 1 }, { scenarios })))).toMatch(/big-endian.*Parquet or CSV/);
  });
});

describe("a table pasted as YAML", () => {
  it.each([
    ["block", "- id: 1\n  Life: 1234.5678\n", "", ""],
    ["flow", "- {sample: 1, nav: 1234.5678}\n", "hierarchy: [{id: G}]\nscenarios:\n", ""],
    ["JSON", '{"Life":1234.5678},', "[", "{}]"],
  ])("is refused in %s style within a small heap", (_, row, head, tail) => {
    const at = folderWith({ "m.yaml": head + row.repeat(14e6 / row.length) + tail });
    const { status, stderr } = groupcap("check m.yaml", at(), { NODE_OPTIONS: "--max-old-space-size=128" });
    expect(stderr).toMatch(/too many for a model.*groupcap init/);
    expect(status).toBe(2);
  });

  it("is told from 20,000 nodes with rules, and from an inline sample", () => {
    const nodes = "- {id: N, parent: G, name: Some name, nav: 1, ownership: 80%, currency: EUR}\n".repeat(20_000);
    const rules = "  N: {retain: 1, maxTransfer: 2}\n".repeat(20_000);
    expect(countValues(`hierarchy:\n${nodes}rules:\n nodes:\n${rules}`, "m.yaml")).toBe(20_000 * (7 + 3));
    expect(countValues(`sample: [${"1.5, ".repeat(200_000)}]`, "m.yaml")).toBe(200_001);
  });
});
