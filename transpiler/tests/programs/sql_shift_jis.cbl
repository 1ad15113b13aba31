       IDENTIFICATION DIVISION.
       PROGRAM-ID. SJIS.
      * Items hold Shift_JIS, and the database has characters.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
           EXEC SQL INCLUDE SQLCA END-EXEC.
       01  社員.
           05  氏名        PIC N(4) VALUE N"山田".
           05  部署        PIC X(8) VALUE "表計算".
           05  備考        PIC N(5) VARYING.
       01  字数            PIC 9.
       PROCEDURE DIVISION.
           EXEC SQL CREATE TABLE STAFF (NAME VARCHAR(4),
               UNIT CHAR(8), NOTE VARCHAR(5)) END-EXEC
           MOVE N"東京都" TO 備考-ARR
           MOVE 2 TO 備考-LEN
           EXEC SQL INSERT INTO STAFF VALUES (:社員) END-EXEC
           INITIALIZE 社員
           EXEC SQL SELECT NAME, '営業', NOTE || '駅', LENGTH(NOTE)
               INTO :社員, :字数 FROM STAFF
               WHERE UNIT = '表計算' AND NOTE = '東京' END-EXEC
           DISPLAY SQLSTATE " " 字数 " " 備考-LEN
           IF 氏名 = N"山田" AND 部署 = "営業"
               AND 備考-ARR (1:備考-LEN) = N"東京駅"
               DISPLAY "the same text".
