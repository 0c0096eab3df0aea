from segdash.cli import main

main()
