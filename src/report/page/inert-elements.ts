// Once this is imported, the text and attributes of every element are made inert, so that no component can forget to.
import { options } from "preact";
import { inert } from "../../model/inert.js";

function inertChildren(children: unknown): unknown {
  if (typeof children === "string") return inert(children);
  return Array.isArray(children) ? children.map(inertChildren) : children;
}

const earlier = options.vnode;
options.vnode = (element) => {
  // In a browser, each piece of text passes here too, in place of the properties.
  const props = (typeof element.props === "object" ? element.props : {}) as Record<string, unknown>;
  // A style sheet is ours, and has line ends. A component's other properties are data, such as a node's id.
  if (element.type !== "style" && "children" in props) props.children = inertChildren(props.children);
  if (typeof element.type === "string")
    for (const [name, value] of Object.entries(props))
      if (name !== "children" && typeof value === "string") props[name] = inert(value);
  earlier?.(element);
};
