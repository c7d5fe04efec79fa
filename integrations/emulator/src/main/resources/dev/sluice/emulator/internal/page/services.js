// The names of services, which rows have only while there is more than one.

import { byId, element, logged } from './dom.js';
import { narrowBy } from './search.js';

const COLOURS = 6;
const WIDEST = 16;

/** A service keeps its colour while the page is open. */
const colours = new Map();
let listed = '';

export function showServices(services) {
  if (listed !== JSON.stringify(services)) {
    listed = JSON.stringify(services);
    const width = Math.max(0, ...services.map(({ name }) => name.length));
    document.body.classList.toggle('several-services', services.length > 1);
    document.body.style.setProperty('--service-width', `${Math.min(width, WIDEST)}ch`);
    byId('services').replaceChildren(...services.map((service) => serviceButton(service, 0)));
  }
}

export function serviceButton({ name, filter }, tabIndex = -1) {
  if (!colours.has(name)) {
    colours.set(name, colours.size % COLOURS);
  }
  const onclick = (event) => {
    event.stopPropagation();
    narrowBy(event.shiftKey ? `-${filter}` : filter);
  };
  return element(`button.service.colour-${colours.get(name)}`, { tabIndex, title: `Filter by ${filter}`, onclick }, logged('text', name));
}
