@ECHO OFF
REM Swaps A and Q, as a DOS batch file would. Use: run swap.bat
PROMPT $E[65;81p
PROMPT $E[97;113p
PROMPT $E[81;65p
PROMPT $E[113;97p
ECHO A and Q have changed places. Shift+F12 puts them back.
