// A result's warnings.

import { element } from "../dom.js";
import { plain } from "../words.js";

const MAX_WARNINGS = 100;

/** Each may have `about`, the method or level that it concerns. */
export function warningList(warnings) {
  if (!warnings.length) return null;
  const item = ({ about, message, code }) =>
    element("li", about && element("strong", `${about}: `), plain(message), " ", element("code", code));
  const surplus = warnings.length - MAX_WARNINGS;
  return element(
    "ul.warnings",
    { "aria-label": "Warnings" },
    warnings.slice(0, MAX_WARNINGS).map(item),
    surplus > 0 && element("li", `${surplus} more are in the result's JSON.`),
  );
}
