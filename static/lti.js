// Conveniences for the pages that an LMS shows: each saves one click.
"use strict";

document.querySelector("form[data-submit-at-once]")?.submit();

// Dynamic registration ends by telling the platform to close its dialog.
for (const origin of document.querySelector("[data-registered]")?.dataset.registered.split(" ") ?? []) {
  (window.opener ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, origin);
}
