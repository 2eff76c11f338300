import type { JSX } from "preact";
import "../report/page/inert-elements.js";
import { STYLE } from "../report/page/style.js";
import { COMPARE_STYLE } from "./compare-style.js";
import { EDITOR_STYLE } from "./editor/style.js";
import { WORKBENCH_STYLE } from "./style.js";

/** The look of the report and of the workbench, with whatever a page adds. */
export function Style({ more = "" }: { more?: string }): JSX.Element {
  return <style>{STYLE + WORKBENCH_STYLE + EDITOR_STYLE + COMPARE_STYLE + more}</style>;
}
