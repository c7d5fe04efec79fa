// A stack trace with the application's own frames in view, and the libraries' folded away.

import { element } from './dom.js';
import { counted } from './format.js';

const LIBRARIES = [
  'java', 'javax', 'jakarta', 'jdk', 'sun', 'com.sun', 'kotlin', 'kotlinx', 'reactor', 'io.netty', 'io.vertx',
  'io.grpc', 'io.quarkus', 'io.smallrye', 'io.micrometer', 'org.springframework', 'org.apache', 'org.eclipse',
  'org.junit', 'com.google', 'com.fasterxml', 'dev.sluice',
];

/** A frame's method, after its class loader and module if it names them. */
const FRAME = /^\s+at (?:[^\s(/]*\/){0,2}([^\s(]+)/;

export function stackTrace(text) {
  const runs = [];
  let followsFrame = false;
  for (const line of text.trimEnd().split(/\r?\n/)) {
    const method = FRAME.exec(line)?.[1];
    // The frame that threw stays in view, whoever owns it.
    const folded = followsFrame && LIBRARIES.some((prefix) => method?.startsWith(`${prefix}.`));
    const kind = folded ? 'library' : method || /^\s+\.\.\. \d+/.test(line) ? 'frames' : 'thrown';
    if (runs.at(-1)?.kind !== kind) {
      runs.push({ kind, lines: [] });
    }
    runs.at(-1).lines.push(kind === 'thrown' ? line : line.trim());
    followsFrame = method !== undefined;
  }
  return element('div.stack', {}, ...runs.map(run));
}

function run({ kind, lines }) {
  const text = element(`pre.${kind}`, {}, lines.join('\n'));
  return kind === 'library' && lines.length > 1
    ? element('details', {}, element('summary', {}, counted(lines.length, 'library frame')), text)
    : text;
}
