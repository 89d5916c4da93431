import { useLayoutEffect, useState } from "preact/hooks";

/**
 * A value that several components share.
 * @template T
 */
export class Cell {
  /** @type {Set<(value: T) => void>} */
  #listeners = new Set();

  /** @param {T} value */
  constructor(value) {
    this.value = value;
  }

  /** @param {T} value */
  set(value) {
    this.value = value;
    this.#listeners.forEach((listener) => listener(value));
  }

  /**
   * @param {(value: T) => void} listener
   * @returns {() => void} stops listening
   */
  listen(listener) {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}

/**
 * A cell that is stored in localStorage, and shared by all tabs of this origin.
 * @template T
 * @param {string} name
 * @param {T} initial
 * @returns {Cell<T>}
 */
export function keptCell(name, initial) {
  const key = `ait.${name}`;
  const read = () => JSON.parse(localStorage.getItem(key) ?? "null") ?? initial;
  const cell = new Cell(read());
  cell.listen((value) => localStorage.setItem(key, JSON.stringify(value)));
  addEventListener("storage", (event) => event.key === key && cell.set(read()));
  return cell;
}

/**
 * @template T
 * @param {Cell<T>} cell
 */
export function useCell(cell) {
  const [, show] = useState(cell.value);
  useLayoutEffect(() => cell.listen(show), [cell]);
  return cell.value;
}
