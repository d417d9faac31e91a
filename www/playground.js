// Applies the form to two live buttons, and writes the snippet that gives the same button.

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
/** @param {string} group */
const inputs = (group) => /** @type {HTMLInputElement[]} */ ([...find(group).querySelectorAll("[name]")]);

const mounts = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".mount")]);
const required = { clientId: "CLIENT_ID", state: "STATE" };
const buttons = mounts.map((mount) => TW.render(mount, required));

/**
 * What was entered, or undefined for the default. A value that CSS would refuse is marked and left out.
 * @param {HTMLInputElement} input
 */
function valueOf(input) {
  if (input.type === "checkbox") return input.checked || undefined;
  const value = input.value.trim();
  const asCss = input.name === "width" && Number(value) ? `${value}px` : value;
  const valid = !value || !input.dataset.css || CSS.supports(input.dataset.css, asCss);
  input.setAttribute("aria-invalid", `${!valid}`);
  if (!valid) find("#status").textContent = `“${value}” is not a valid ${input.name}, so it is left out.`;
  return (valid && value) || undefined;
}

/**
 * @param {Record<string, unknown>} options
 * @param {[string, unknown][]} properties
 */
function snippet(options, properties) {
  const rules = properties.filter(([, value]) => value).map(([name, value]) => `    ${name}: ${value};\n`);
  const style = `<style>\n  #TraitWareLoginButton {\n${rules.join("").replaceAll("<", "\\3c ")}  }\n</style>\n`;
  const settings = Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `  TW.${name} = ${JSON.stringify(value).replaceAll("<", "\\u003c")};\n`);
  return `${rules.length ? style : ""}<div id="TraitWareLoginButton"></div>
<script>\n  TW = Object();\n${settings.join("")}</script>
<script src="${location.origin}/twlogin.js"></script>`;
}

function update() {
  find("#status").textContent = "";
  const chosen = Object.fromEntries(inputs("#options").map((input) => [input.name, valueOf(input)]));
  const options = { ...required, ...chosen, clientId: `${chosen.clientId ?? required.clientId}` };
  /** @type {[string, unknown][]} */
  const properties = inputs("#properties").map((input) => [`--tw-login-${input.name}`, valueOf(input)]);
  for (const button of buttons) button.update(options);
  for (const mount of mounts) {
    for (const [name, value] of properties) mount.style.setProperty(name, `${value ?? ""}`);
  }
  find("#snippet").textContent = snippet(options, properties);
}

find("#controls").addEventListener("input", update);
// The fields are cleared only after this event.
find("#controls").addEventListener("reset", () => setTimeout(update));

find("#previews").addEventListener("traitware:click", (event) => {
  event.preventDefault();
  find("#status").textContent = `On your site this goes to ${event.detail.href}`;
});

find("#copy").addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(find("#snippet").textContent ?? "");
    find("#status").textContent = "Copied.";
  } catch {
    getSelection()?.selectAllChildren(find("#snippet"));
    find("#status").textContent = "This browser did not allow copying. The snippet is selected instead.";
  }
});

/** @type {HTMLInputElement} */ (find("[name=clientId]")).value =
  new URLSearchParams(location.search).get("client_id") ?? "";
update();
