// The live view must not look current when it is not.
"use strict";

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const notice = document.getElementById("live-lost");
  if (notice) notice.hidden = Boolean(detail.successful);
});
