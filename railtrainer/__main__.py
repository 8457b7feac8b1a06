from railtrainer.cli import main

main()
