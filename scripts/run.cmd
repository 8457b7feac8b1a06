@echo off
rem Install what is needed and start Railtrainer on Windows. Takes the options of "railtrainer serve".
py -3 --version >nul 2>nul
if errorlevel 1 (python "%~dp0run" %*) else (py -3 "%~dp0run" %*)
