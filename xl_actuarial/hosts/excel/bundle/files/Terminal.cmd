@echo off
setlocal
set "commands=%LOCALAPPDATA%\Programs\xl-actuarial\python\commands"
if not exist "%commands%\xl-actuarial.cmd" goto absent
set "PATH=%commands%;%PATH%"
cd /d "%USERPROFILE%"
if not exist xl-actuarial-demo call xl-actuarial demo
if exist xl-actuarial-demo cd xl-actuarial-demo
echo You need no cd here. Type a command from the manual, such as: xl-actuarial --help
cmd /k
exit /b

:absent
echo Double-click Install first.
pause
exit /b 1
