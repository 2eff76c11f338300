import * as z from "zod/mini";
import { editorShapes } from "./fields.js";
import { listEntries, modelSchema, tableSchema } from "./schema.js";

type Json = Record<string, unknown>;

function shapeOf(schema: z.ZodMiniType): Json {
  const { $schema: _, ...shape } = z.toJSONSchema(schema, {
    io: "input",
    target: "draft-7",
    unrepresentable: "any",
    override: ({ zodSchema, jsonSchema }) => {
      const entry = listEntries.get(zodSchema);
      const given = entry ? shapeOf(entry) : (editorShapes.get(zodSchema) as Json | undefined);
      if (!given) return;
      const built = { ...jsonSchema };
      for (const key of Object.keys(jsonSchema)) delete jsonSchema[key];
      const path = { type: "string" };
      Object.assign(
        jsonSchema,
        given.shorthand ? { anyOf: [path, { type: "array", items: { anyOf: [path, built.items] } }] } : given,
      );
    },
  });
  return shape;
}

/** The JSON Schema of a model file, for editors. */
export function modelJsonSchema(): Json {
  const model = shapeOf(modelSchema);
  const properties = model.properties as Record<string, Json>;
  const path = { type: "string" };
  for (const key of ["hierarchy", "rules"]) properties[key] = { anyOf: [properties[key], path, shapeOf(tableSchema)] };
  const inScenarios = properties.scenarios.properties as Record<string, Json>;
  inScenarios.proxies = { anyOf: [inScenarios.proxies, path, { type: "array" }, shapeOf(tableSchema)] };
  properties.scenarios = { anyOf: [properties.scenarios, path] };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "groupcap model",
    ...model,
    required: ["hierarchy"],
  };
}
