// The system's colour scheme applies, unless the reader has chosen the other one.

import { byId } from './dom.js';

const root = document.documentElement;

function apply(scheme) {
  root.style.colorScheme = scheme;
  try {
    localStorage.setItem('scheme', scheme);
  } catch {
    // The browser forbids storage, so the choice lasts only until the page is closed.
  }
}

function remembered() {
  try {
    return localStorage.getItem('scheme') ?? '';
  } catch {
    return '';
  }
}

byId('theme').addEventListener('click', () => {
  const other = matchMedia('(prefers-color-scheme: dark)').matches ? 'light' : 'dark';
  apply(root.style.colorScheme === other ? '' : other);
});

apply(remembered());
