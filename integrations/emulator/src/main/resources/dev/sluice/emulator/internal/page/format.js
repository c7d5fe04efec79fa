// Times are local, as the developer's clock and terminal are.

const DAY = new Intl.DateTimeFormat('en', { month: 'short', day: 'numeric' });
const NUMBER = new Intl.NumberFormat('en', { maximumFractionDigits: 1 });
const UNITS = [['d', 86_400_000], ['h', 3_600_000], ['min', 60_000], ['s', 1000]];

const padded = (number, digits) => String(number).padStart(digits, '0');

/** The time of day to the second, after the day unless that is today. */
export function clock(epochMillis) {
  const date = new Date(epochMillis);
  const time = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => padded(part, 2)).join(':');
  return date.toDateString() === new Date().toDateString() ? time : `${DAY.format(date)} ${time}`;
}

export const fraction = (epochMillis) => `.${padded(new Date(epochMillis).getMilliseconds(), 3)}`;

/** Like `clock`, with the milliseconds if there are any. */
export const moment = (epochMillis) => clock(epochMillis) + (epochMillis % 1000 ? fraction(epochMillis) : '');

export function duration(millis) {
  const [unit, size] = UNITS.find(([, size]) => millis >= size) ?? ['ms', 1];
  const amount = millis / size;
  return `${NUMBER.format(amount < 10 ? amount : Math.round(amount))} ${unit}`;
}

export const number = (amount) => NUMBER.format(amount);

export const money = (dollars) => dollars.toLocaleString('en', { style: 'currency', currency: 'USD' });

export const percent = (share) => `${(100 * share).toFixed(1)}%`;

export function bytes(size) {
  const unit = size >= 2 ** 20 ? 2 : size >= 2 ** 10 ? 1 : 0;
  return `${(size / 1024 ** unit).toFixed(unit && 1)} ${['B', 'KiB', 'MiB'][unit]}`;
}

export const counted = (amount, one, many = `${one}s`) => `${number(amount)} ${amount === 1 ? one : many}`;
