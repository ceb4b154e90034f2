@echo off
rem Builds wardcast.jar when it is missing or older than its sources, then runs it.
setlocal
for %%i in ("%~dp0..") do set "root=%%~fi"
set "jar=%root%\environment\target\wardcast.jar"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"

if not exist "%jar%" goto build
pushd "%root%"
powershell -NoProfile -Command "$built = (Get-Item -LiteralPath $env:jar).LastWriteTime; exit @(Get-ChildItem -Recurse .\pom.xml, lib\src\main, environment\src\main | Where-Object LastWriteTime -gt $built).Count"
set "newer=%errorlevel%"
popd
if "%newer%"=="0" goto run

:build
echo Building Wardcast; the first time, this downloads its libraries. 1>&2
call mvn --batch-mode --quiet --file "%root%\pom.xml" -Dmaven.test.skip=true package 1>&2
if not errorlevel 1 goto run
if exist "%jar%" del "%jar%"
echo The build failed. It needs Maven and a JDK, version 17 or newer, on the PATH. 1>&2
exit /b 2

:run
"%java%" -XX:+UseSerialGC "-Dwardcast.checkout=%root%" -jar "%jar%" %*
exit /b %errorlevel%
