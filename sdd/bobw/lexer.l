%grmtools{allow_wholeline_comments, !dot_matches_new_line}
// Inside an f-string is FORMAT, and inside its braces HOLE.
%x FORMAT
%s HOLE
%%
[\p{Latin}_][\p{Latin}0-9_]*             "ID"
[0-9]+                                   "NUM"
"([^"\\\n]|\\.)*"                        "STRING"
\n                                       "NEWLINE"
[\s&&[^\n]]+                             ;

// A comment runs to the last `#` on its line, or to the line's end if there is no other.
#(.*#|.*)                                ;
"""(?s:.)*?"""                           ;

f"                                       <+FORMAT>"FORMAT_START"
<FORMAT>([^"\\{\n]|\\.|\{\{)+            "FORMAT_TEXT"
<FORMAT>\{                               <+HOLE>"{"
<HOLE>\}                                 <-HOLE>"}"
<FORMAT>"                                <-FORMAT>"FORMAT_END"

// These exist to be reported.
"([^"\\\n]|\\.)*                         "OPEN_STRING"
"""([^"]|""?[^"])*"?"?\z                 "OPEN_COMMENT"
<FORMAT>\n                               <INITIAL>"OPEN_FORMAT"

// The parser says what is left open.
<FORMAT,HOLE><<EOF>>                     ;
