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
  cache:
    description: Without a baseline, keep the default branch's report in the cache and compare with that (true or false)
    default: "true"
  comment:
    description: "Keep one comment on the pull request (true or false). It needs the permission pull-requests: write"
    default: "true"
  name:
    description: Tells this crawl's baseline, artifact and comment from those of others in the repository
    default: site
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
    - name: Restore the baseline
      if: inputs.cache == 'true' && inputs.baseline == ''
      uses: actions/cache/restore@v6
      with:
        path: ${{ runner.temp }}/rendercrawl-${{ inputs.name }}/baseline
        key: rendercrawl-${{ inputs.name }}-baseline-${{ github.sha }}-${{ github.run_id }}-${{ github.run_attempt }}
        restore-keys: |
          rendercrawl-${{ inputs.name }}-baseline-${{ github.event.pull_request.base.sha }}
          rendercrawl-${{ inputs.name }}-baseline-
    - name: Restore the cache of external links
      if: inputs.cache == 'true'
      uses: actions/cache/restore@v6
      with:
        path: ${{ runner.temp }}/rendercrawl-${{ inputs.name }}/external-links.json
        key: rendercrawl-${{ inputs.name }}-links-${{ github.run_id }}-${{ github.run_attempt }}
        restore-keys: rendercrawl-${{ inputs.name }}-links-
    # Inputs travel in a variable, so no shell ever reads them.
    - id: crawl
      name: Crawl
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ACTION_INPUTS: ${{ toJSON(inputs) }}
        ACTION_CACHE: ${{ runner.temp }}/rendercrawl-${{ inputs.name }}
        ACTION_DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: node "$GITHUB_ACTION_PATH/bin/action.js"
    - name: Save the baseline
      if: ${{ !cancelled() && steps.crawl.outputs.has-baseline == 'true' }}
      uses: actions/cache/save@v6
      with:
        path: ${{ runner.temp }}/rendercrawl-${{ inputs.name }}/baseline
        key: rendercrawl-${{ inputs.name }}-baseline-${{ github.sha }}-${{ github.run_id }}-${{ github.run_attempt }}
    - name: Save the external links
      if: ${{ !cancelled() && steps.crawl.outputs.has-links == 'true' }}
      uses: actions/cache/save@v6
      with:
        path: ${{ runner.temp }}/rendercrawl-${{ inputs.name }}/external-links.json
        key: rendercrawl-${{ inputs.name }}-links-${{ github.run_id }}-${{ github.run_attempt }}
    - id: upload
      name: Upload the report
      if: ${{ !cancelled() && steps.crawl.outputs.report != '' }}
      uses: actions/upload-artifact@v7
      with:
        name: rendercrawl-${{ inputs.name }}
        path: ${{ steps.crawl.outputs.report }}
        overwrite: true
    - name: Comment on the pull request
      if: ${{ !cancelled() && inputs.comment == 'true' && (github.event.pull_request || github.event.deployment_status) }}
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        GITHUB_TOKEN: ${{ github.token }}
        NAME: ${{ inputs.name }}
        REPORT: ${{ steps.crawl.outputs.report || inputs.out }}
        REPORT_URL: ${{ steps.upload.outputs.artifact-url }}
      run: node "$GITHUB_ACTION_PATH/bin/run.js" comment "$REPORT" --name="$NAME" --link="$REPORT_URL"
