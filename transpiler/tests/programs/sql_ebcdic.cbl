       IDENTIFICATION DIVISION.
       PROGRAM-ID. EBCDIC.
      * Storage is in EBCDIC, and the database has text. With nowhere
      * to put a status, a failure ends the program.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  WORD        PIC X(6) VALUE "Maß[1]".
       01  ZONED       PIC S9(3)V9 VALUE -12.5.
       01  RATE        COMP-2 VALUE 0.5.
       01  RAW         SQL TYPE IS BINARY(2) VALUE X"C1F0".
       01  SHOWN       PIC -(3)9.9.
       PROCEDURE DIVISION.
           EXEC SQL CREATE TABLE T (W CHAR(6) NOT NULL PRIMARY KEY,
               N DECIMAL(4, 1), R DOUBLE, B BINARY(2)) END-EXEC
           EXEC SQL INSERT INTO T VALUES (:WORD, :ZONED, :RATE, :RAW)
           END-EXEC
           EXEC SQL EXECUTE IMMEDIATE
               'UPDATE T SET N = N * 2 WHERE W = ''Maß[1]''' END-EXEC
           INITIALIZE WORD RATE RAW
           EXEC SQL SELECT W, N, R, B INTO :WORD, :ZONED, :RATE, :RAW
               FROM T WHERE W = 'Maß[1]' AND R = 0.5 END-EXEC
           COMPUTE SHOWN = ZONED * RATE
           DISPLAY WORD SHOWN " " RAW
           EXEC SQL INSERT INTO T (W) VALUES (:WORD) END-EXEC
           DISPLAY "not reached".
