import { render } from "preact";
import "../report/page/inert-elements.js";
import { STYLE } from "../report/page/style.js";
import { WORKBENCH_STYLE } from "./style.js";
import { Workbench } from "./workbench.js";

render(
  <>
    <style>{STYLE + WORKBENCH_STYLE}</style>
    <Workbench />
  </>,
  document.body,
);
