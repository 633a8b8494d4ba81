export default { cacheDir: ".cache/astro", vite: { cacheDir: ".cache/vite" } };
