name: Release
on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
env:
  TARGET: 'stable'
jobs:
  test:
    runs-on: ${{ matrix.os }}
    strategy:
      matrix:
        os: [ubuntu-latest, macos-latest]
    steps:
      - uses: actions/checkout@v4
      - run: git diff origin/main...HEAD # a comment
      - run: >
          make test
  release:
    needs: test
    if: github.event_name == 'push' && startsWith(github.ref, 'refs/tags/')
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - name: Push
        env:
          TOKEN: ${{ secrets.TOKEN }}
        run: |
          git config user.name "${{ github.actor }}"
          git commit -am update
          git push
          git push origin "$TARGET:HEAD"
      - run: ./scripts/release.sh 1
      - run: npm run release
