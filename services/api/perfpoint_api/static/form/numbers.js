// Numbers as they are typed, with a decimal point or a decimal comma.

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** Throws a SyntaxError that says how to mend the text. */
export function parseNumber(typed) {
  const text = typed.replace("−", "-");
  const value = Number(text.replace(",", "."));
  if (AMBIGUOUS.test(text)) {
    throw new SyntaxError(`${text} can be read two ways. Write ${text.replace(",", "")} or ${value}.`);
  }
  if (!NUMBER.test(text) || !Number.isFinite(value)) {
    throw new SyntaxError(`'${text.slice(0, 30)}' is not a number.`);
  }
  return value;
}

/** Numbers parted by spaces, lines or semicolons. A comma parts them only when a space follows it. */
export function parseNumbers(text) {
  return text
    .split(/,?[ \t\n;]+|,$/)
    .filter(Boolean)
    .map(parseNumber);
}

/** Without the last-digit noise of binary arithmetic. */
export const tidy = (value) => Number(value.toPrecision(14));
