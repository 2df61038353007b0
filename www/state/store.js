// Holds the state, and its history for undo.
/** @import { State } from "./state.js" */

const HISTORY = 200;
/** Changes to one control this many milliseconds apart, or less, are undone together. */
const PAUSE = 1000;

export class Store {
  /** @type {State[]} */
  #past = [];
  /** @type {State[]} */
  #future = [];
  #last = { group: "", time: 0 };
  /** @type {Set<(change: { before: State, replaces: boolean }) => void>} */
  listeners = new Set();

  /** @param {State} state */
  constructor(state) {
    this.state = state;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * An edit.
   * @param {Partial<State>} change
   * @param {string} [group] Names the control. A drag's name starts with "drag", and never times out.
   */
  set(change, group = "") {
    const time = performance.now();
    const continues =
      group && group === this.#last.group && (group.startsWith("drag") || time - this.#last.time < PAUSE);
    this.#last = { group, time };
    if (!continues) this.#remember();
    this.#go({ ...this.state, ...change }, false);
  }

  /**
   * Puts an example, a link or a file in the place of the user's work.
   * @param {Partial<State>} change
   */
  replace(change) {
    this.#last.group = "";
    this.#remember();
    this.#go({ ...this.state, ...change }, true);
  }

  /**
   * A change that is not worth undoing, such as going to another view.
   * @param {Partial<State>} change
   */
  look(change) {
    this.#go({ ...this.state, ...change }, false);
  }

  undo() {
    this.#move(this.#past, this.#future);
  }

  redo() {
    this.#move(this.#future, this.#past);
  }

  #remember() {
    this.#past = [...this.#past.slice(1 - HISTORY), this.state];
    this.#future = [];
  }

  /** @param {State[]} from @param {State[]} to */
  #move(from, to) {
    const state = from.pop();
    if (!state) return;
    to.push(this.state);
    this.#last.group = "";
    this.#go(state, false);
  }

  /** @param {State} state @param {boolean} replaces */
  #go(state, replaces) {
    const before = this.state;
    this.state = state;
    for (const listener of this.listeners) listener({ before, replaces });
  }
}
