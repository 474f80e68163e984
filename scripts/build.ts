// Makes dist/. With arguments, only the named bundles: `npm run build -- cli debug-adapter`.
import { bundle, bundleNames } from './bundles';

async function main(requested: string[]): Promise<void> {
  await Promise.all((requested.length > 0 ? requested : bundleNames).map(bundle));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
