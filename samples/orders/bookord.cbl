       IDENTIFICATION DIVISION.
       PROGRAM-ID. BOOKORD.
      * Books the day's orders against the stock in a database, each
      * in a transaction of its own, and then lists the order book.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT REQUEST-FILE ASSIGN TO "requests.txt"
               ORGANIZATION IS LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  REQUEST-FILE.
       01  REQUEST.
           05  REQ-ORDER-NO        PIC 9(5).
           05  FILLER              PIC X.
           05  REQ-PART-NO         PIC X(6).
           05  FILLER              PIC X.
           05  REQ-QUANTITY        PIC 9(3).
           05  FILLER              PIC X.
           05  REQ-DUE-DATE        PIC X(10).
           05  FILLER              PIC X.
           05  REQ-REMARK          PIC X(30).
       WORKING-STORAGE SECTION.
           EXEC SQL
               INCLUDE SQLCA
           END-EXEC.
           EXEC SQL
               INCLUDE DCLORDER
           END-EXEC.
       01  DUE-DATE-IND            PIC S9(4) COMP.
       01  REMARK-IND              PIC S9(4) COMP.
       01  PART-NAME               PIC X(16).
       01  PRICE                   PIC S9(5)V99 COMP-3.
       01  ORDER-COUNT             PIC 9(3).
       01  AMOUNT-OUT              PIC ZZZ,ZZ9.99.
       01  NUMBER-OUT              PIC Z(4)9.
       01  END-FLAG                PIC X VALUE "N".
           88  NO-MORE-REQUESTS    VALUE "Y".

      * The orders that have no date come last.
           EXEC SQL
               DECLARE BOOK CURSOR FOR
               SELECT O.ORDER_NO, P.NAME, O.AMOUNT,
                      O.DUE_DATE, O.REMARK
                 FROM ORDERS O
                 JOIN PARTS P ON P.PART_NO = O.PART_NO
                ORDER BY O.DUE_DATE, O.ORDER_NO
                 WITH UR
           END-EXEC.

       PROCEDURE DIVISION.
       0000-MAIN.
           PERFORM 1000-CREATE-TABLES
           OPEN INPUT REQUEST-FILE
           PERFORM UNTIL NO-MORE-REQUESTS
               READ REQUEST-FILE
                   AT END
                       SET NO-MORE-REQUESTS TO TRUE
                   NOT AT END
                       PERFORM 2000-BOOK-ORDER THRU 2000-EXIT
               END-READ
           END-PERFORM
           CLOSE REQUEST-FILE
           PERFORM 3000-LIST-ORDERS
           STOP RUN.

       1000-CREATE-TABLES.
           EXEC SQL
               CREATE TABLE PARTS
                 (PART_NO  CHAR(6) NOT NULL PRIMARY KEY,
                  NAME     VARCHAR(16) NOT NULL,
                  PRICE    DECIMAL(7, 2) NOT NULL,
                  ON_HAND  INTEGER NOT NULL)
           END-EXEC
           PERFORM 9000-CHECK
           EXEC SQL
               CREATE TABLE ORDERS
                 (ORDER_NO INTEGER NOT NULL PRIMARY KEY,
                  PART_NO  CHAR(6) NOT NULL,
                  QUANTITY SMALLINT NOT NULL,
                  AMOUNT   DECIMAL(9, 2) NOT NULL,
                  DUE_DATE DATE,
                  REMARK   VARCHAR(30))
           END-EXEC
           PERFORM 9000-CHECK
           EXEC SQL
               INSERT INTO PARTS
               VALUES ('BOLT', 'Hex bolt M8', 0.35, 900),
                      ('HINGE', 'Brass hinge', 4.10, 40),
                      ('PUMP', 'Bilge pump', 1249.99, 3)
           END-EXEC
           PERFORM 9000-CHECK
           EXEC SQL
               COMMIT
           END-EXEC.

       2000-BOOK-ORDER.
           PERFORM 2100-FILL-ROW
           EXEC SQL
               SELECT PRICE
                 INTO :PRICE
                 FROM PARTS
                WHERE PART_NO = :DCLORDERS.PART-NO
           END-EXEC
           IF SQLCODE = 100
               DISPLAY REQ-ORDER-NO " refused: no part " PART-NO
               GO TO 2000-EXIT
           END-IF
           PERFORM 9000-CHECK
           COMPUTE AMOUNT = PRICE * QUANTITY
           EXEC SQL
               INSERT INTO ORDERS
               VALUES (:ORDER-NO, :PART-NO, :QUANTITY, :AMOUNT,
                       :DUE-DATE:DUE-DATE-IND, :REMARK:REMARK-IND)
           END-EXEC
           IF SQLCODE = -803
               DISPLAY REQ-ORDER-NO " refused: booked already"
               GO TO 2000-EXIT
           END-IF
           PERFORM 9000-CHECK
           EXEC SQL
               UPDATE PARTS
                  SET ON_HAND = ON_HAND - :QUANTITY
                WHERE PART_NO = :PART-NO
                  AND ON_HAND >= :QUANTITY
           END-EXEC
           PERFORM 9000-CHECK
           IF SQLERRD(3) = 0
      *        This takes the new order out again.
               EXEC SQL
                   ROLLBACK
               END-EXEC
               DISPLAY REQ-ORDER-NO " refused: too few in stock"
           ELSE
               EXEC SQL
                   COMMIT
               END-EXEC
               DISPLAY REQ-ORDER-NO " booked"
           END-IF.
       2000-EXIT.
           EXIT.

      * A blank date or remark is stored as NULL.
       2100-FILL-ROW.
           MOVE REQ-ORDER-NO TO ORDER-NO
           MOVE REQ-PART-NO TO PART-NO
           MOVE REQ-QUANTITY TO QUANTITY
           MOVE REQ-DUE-DATE TO DUE-DATE
           MOVE REQ-REMARK TO REMARK-TEXT
           COMPUTE REMARK-LEN =
               FUNCTION LENGTH (FUNCTION TRIM (REQ-REMARK TRAILING))
           MOVE 0 TO DUE-DATE-IND REMARK-IND
           IF REQ-DUE-DATE = SPACES
               MOVE -1 TO DUE-DATE-IND
           END-IF
           IF REQ-REMARK = SPACES
               MOVE -1 TO REMARK-IND
           END-IF.

       3000-LIST-ORDERS.
           DISPLAY "ORDER PART                 AMOUNT DUE        REMARK"
           EXEC SQL
               OPEN BOOK
           END-EXEC
           PERFORM UNTIL SQLCODE NOT = 0
               EXEC SQL
                   FETCH BOOK
                    INTO :ORDER-NO, :PART-NAME, :AMOUNT,
                         :DUE-DATE:DUE-DATE-IND, :REMARK:REMARK-IND
               END-EXEC
               IF SQLCODE = 0
                   PERFORM 3100-PRINT-ORDER
               END-IF
           END-PERFORM
           PERFORM 9000-CHECK
           EXEC SQL
               CLOSE BOOK
           END-EXEC
           EXEC SQL
               SELECT COUNT(*), VALUE(SUM(AMOUNT), 0)
                 INTO :ORDER-COUNT, :AMOUNT
                 FROM ORDERS
           END-EXEC
           PERFORM 9000-CHECK
           MOVE AMOUNT TO AMOUNT-OUT
           DISPLAY "TOTAL OF " ORDER-COUNT " ORDERS    " AMOUNT-OUT.

       3100-PRINT-ORDER.
           IF DUE-DATE-IND < 0
               MOVE "open" TO DUE-DATE
           END-IF
           IF REMARK-IND < 0
               MOVE "-" TO REMARK-TEXT
               MOVE 1 TO REMARK-LEN
           END-IF
           MOVE ORDER-NO TO NUMBER-OUT
           MOVE AMOUNT TO AMOUNT-OUT
           DISPLAY NUMBER-OUT " " PART-NAME " " AMOUNT-OUT " "
               DUE-DATE " " REMARK-TEXT (1:REMARK-LEN).

       9000-CHECK.
           IF SQLCODE < 0
               DISPLAY "SQL ERROR " SQLCODE " " SQLERRMC
               EXEC SQL
                   ROLLBACK
               END-EXEC
               MOVE 12 TO RETURN-CODE
               STOP RUN
           END-IF.
