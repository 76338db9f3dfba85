from shalt.cli import main

main()
