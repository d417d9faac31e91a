// The console's two conveniences. It works without them.

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const value = /** @type {HTMLElement} */ (button.previousElementSibling);
    const status = /** @type {HTMLElement} */ (document.getElementById("copied"));
    try {
      await navigator.clipboard.writeText(value.textContent ?? "");
      status.textContent = button.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(value);
      status.textContent = button.textContent = "Selected";
    }
    setTimeout(() => {
      button.textContent = "Copy";
      status.textContent = "";
    }, 2000);
  });
}

// A secret is shown in the reply to a POST. Reloading must not send that POST again.
const once = document.querySelector("[data-once]")?.getAttribute("data-once");
if (once) history.replaceState(null, "", once);
