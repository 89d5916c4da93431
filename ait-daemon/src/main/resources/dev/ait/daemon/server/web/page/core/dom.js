import { h } from "preact";

/** @import { ComponentChildren, JSX, VNode } from "preact" */

// eslint-disable-next-line no-control-regex -- finding them is its purpose
const UNSEEN = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;
const CONTROL_PICTURES = 0x2400;

/**
 * Replaces control characters, including those that change the text direction, with visible ones.
 * @param {string} text
 */
function visible(text) {
  return text.replaceAll("\r\n", "\n").replace(UNSEEN, (character) => {
    const code = character.charCodeAt(0);
    return character < " "
      ? String.fromCharCode(CONTROL_PICTURES + code)
      : `‹U+${code.toString(16).toUpperCase().padStart(4, "0")}›`;
  });
}

/**
 * Returns an element factory. Its first argument is the class or the properties. String children are always text.
 * @template {keyof JSX.IntrinsicElements} Name
 * @param {Name} name
 * @returns {(properties: string | JSX.IntrinsicElements[Name], ...children: ComponentChildren[]) => VNode}
 */
function tag(name) {
  return (properties, ...children) =>
    h(
      /** @type {string} */ (name),
      typeof properties === "string" ? { class: properties || undefined } : /** @type {{}} */ (properties),
      ...children.map((child) => (typeof child === "string" ? visible(child) : child)),
    );
}

export const a = tag("a");
export const aside = tag("aside");
export const button = tag("button");
export const canvas = tag("canvas");
export const code = tag("code");
export const dd = tag("dd");
export const details = tag("details");
export const dialog = tag("dialog");
export const div = tag("div");
export const dl = tag("dl");
export const dt = tag("dt");
export const form = tag("form");
export const h1 = tag("h1");
export const h2 = tag("h2");
export const header = tag("header");
export const img = tag("img");
export const input = tag("input");
export const kbd = tag("kbd");
export const label = tag("label");
export const li = tag("li");
export const main = tag("main");
export const nav = tag("nav");
export const ol = tag("ol");
export const option = tag("option");
export const p = tag("p");
export const path = tag("path");
export const pre = tag("pre");
export const section = tag("section");
export const select = tag("select");
export const span = tag("span");
export const strong = tag("strong");
export const summary = tag("summary");
export const svg = tag("svg");
export const table = tag("table");
export const tbody = tag("tbody");
export const td = tag("td");
export const textarea = tag("textarea");
export const th = tag("th");
export const thead = tag("thead");
export const time = tag("time");
export const tr = tag("tr");
export const ul = tag("ul");
