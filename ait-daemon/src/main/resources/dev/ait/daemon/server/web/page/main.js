import { h, render } from "preact";
import { enter } from "./core/api.js";
import { connect } from "./core/live.js";
import { go } from "./core/route.js";
import { App } from "./app.js";

/** Trades the ticket in the address for the token, and keeps it out of the browser's history. */
async function takeTicket() {
  const ticket = /^#ticket=(\w+)$/.exec(location.hash)?.[1];
  if (ticket) {
    go("#/", { replace: true });
    await enter(ticket);
  }
}

addEventListener("hashchange", takeTicket);
await takeTicket();
connect();
render(h(App, null), document.body);
