import recommended from "@eslint/js";
import globals from "globals";

export default [
  recommended.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": ["error", { destructuring: "all" }] },
  },
  {
    // These scripts share one scope. The type checker sees them all, and finds what is undefined.
    files: ["src/teaching/explore/page/*.js", "playground/page/*.js"],
    languageOptions: { sourceType: "script" },
    rules: {
      "no-undef": "off",
      "no-restricted-properties": [
        "error",
        { property: "innerHTML", message: "Program text must stay text." },
      ],
    },
  },
];
