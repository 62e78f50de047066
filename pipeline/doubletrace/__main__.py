from doubletrace.cli.main import script

script()
