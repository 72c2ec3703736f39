name: rendercrawl
description: Opens every page of a site in a real browser, and fails the job if one is broken
branding:
  icon: check-circle
  color: green

inputs:
  url:
    description: Start URLs, one on each line, or one build directory. By default, those of the config file
  start-command:
    description: A shell command that starts the site's server. It is stopped afterwards
  baseline:
    description: An earlier report.json. Only findings that it does not have fail the job
  fail-on:
    description: The least severity that fails the job (error, warning or never). By default, error
  config:
    description: The config file. By default, rendercrawl.config.json, .yaml or .js in the working directory
  preset:
    description: One of the config's presets, or a preset file
  args:
    description: More flags, one on each line, such as --max-pages=200
  out:
    description: The folder for the report
    default: rendercrawl-report
  working-directory:
    description: The folder to run in
    default: .

outputs:
  report:
    description: The absolute path of the report's folder
    value: ${{ steps.crawl.outputs.report }}
  exit-code:
    description: 0 if the site passed, 1 if it has findings, 2 on bad input, 3 if it could not be crawled
    value: ${{ steps.crawl.outputs.exit-code }}

runs:
  using: composite
  steps:
    - name: Set up rendercrawl
      shell: bash
      run: node "$GITHUB_ACTION_PATH/bin/setup.js" --build
    # Inputs travel in a variable, so no shell ever reads them.
    - id: crawl
      name: Crawl
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ACTION_INPUTS: ${{ toJSON(inputs) }}
      run: node "$GITHUB_ACTION_PATH/bin/action.js"
