// Prints each error and warning that the Khronos validator finds in the named files, then a count.
const { readFileSync } = require("fs");
const { validateBytes } = require("gltf-validator");

/** @param {string[]} paths */
async function validate(paths) {
  for (const path of paths) {
    const report = await validateBytes(new Uint8Array(readFileSync(path)), { maxIssues: 20 });
    for (const issue of report.issues.messages.filter((issue) => issue.severity <= 1)) {
      console.log(path, issue.code, issue.message);
    }
  }
  console.log(paths.length, "checked");
}

module.exports = validate;
if (require.main === module) validate(process.argv.slice(2));
