from searough.cli.main import run

run()
