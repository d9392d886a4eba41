// Runs ruff's linter and formatter on files. Arguments: the settings as JSON, "fix" or "check",
// and the paths.
const fs = require("fs");
const { Workspace, PositionEncoding } = require("@astral-sh/ruff-wasm-nodejs");

const [settings, mode, ...paths] = process.argv.slice(2);
const ruff = new Workspace(JSON.parse(settings), PositionEncoding.Utf32);

function complain(message) {
  console.error(message);
  process.exitCode = 1;
}

for (const path of paths) {
  const source = fs.readFileSync(path, "utf8");
  for (const { code, message, start_location: at } of ruff.check(source)) {
    complain(`${path}:${at.row}:${at.column}: ${code} ${message}`);
  }
  const formatted = ruff.format(source);
  if (formatted === source) continue;
  if (mode === "fix") fs.writeFileSync(path, formatted);
  else complain(`${path}: not formatted; run bindings/python/lint/ruff.py --format`);
}
console.log(`ruff ${Workspace.version()} checked ${paths.length} files`);
