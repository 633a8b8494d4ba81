# Publishes a blog on GitHub Pages. Copy it to .github/workflows/ in the blog's repository.
name: Pages

on:
  push:
    branches: [main]
  # Brings in new replies, and publishes the posts whose date has come.
  schedule:
    - cron: "23 * * * *"
  workflow_dispatch:

permissions:
  contents: read

# One at a time, so that an older build never replaces a newer one.
concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - uses: actions/cache@v4
        with:
          path: .cache
          key: postrider-${{ github.sha }}
          restore-keys: postrider-
      # If this fails, the site stays as it is. A build without it would have no replies.
      - run: npx --no postrider pull
      - run: npx --no postrider build
      # By hand, since upload-pages-artifact leaves out .well-known/.
      - run: tar --dereference --hard-dereference -C dist -cf "$RUNNER_TEMP/artifact.tar" .
      - uses: actions/upload-artifact@v4
        with:
          name: github-pages
          path: ${{ runner.temp }}/artifact.tar
          retention-days: 1

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v4
