"""Tables, as instruments, simulators and statistics programs export them."""
import calendar
import datetime
import json
import random

import numpy as np
import pytest

from support import figure, odfmp, refusal, values, write

RUN = [(1, 5), (2, 7), (3, 4), (4, 8)]
BODY = "1,5\n2,7\n3,4\n4,8\n"
TABS, BLANKS = BODY.replace(",", "\t"), BODY.replace(",", " ")
TV = "columns: [t, v]"


def spec_of(table, keys):
    write(table, "t.txt")
    return f"curves:\n  - {{data: t.txt, {keys}}}"


def assert_strokes(result, strokes):
    drawn = [values(path[::3], result) for path in result["curves"][0]["paths"]]
    assert [len(stroke) for stroke in drawn] == [len(stroke) for stroke in strokes]
    spans = [abs(np.diff(result[axis]["range"])[0]) for axis in ("xaxis", "yaxis")]
    assert (abs(np.vstack(drawn) - np.vstack(strokes)) < 2e-5 * np.array(spans)).all()


EXPORTS = {
    "header aligned by tabs": ("t\t\t\tv\tw\n" + TABS.replace("\n", "\t0\n"), TV),
    "rows aligned by tabs": ("t\t\tv\n1\t\t5\n2.000000\t7\n3\t\t4\n4\t\t\t8\n", TV),
    "an empty column": ("t\tv\n" + TABS.replace("\t", "\t\t"), TV),
    "an empty column, unnamed": (BODY.replace(",", ",,"), ""),
    "blanks above tabs": ("t     v\n-----\n" + TABS.replace("\n", "\t\n"), TV),
    "tabs above blanks": ("the time\tthe value\n" + BLANKS, "columns: [the time, the value]"),
    "names with blanks": ("Time base   Out put\n" + BLANKS, "columns: [Time base, Out put]"),
    "names with units": ("t (s) U (V)\n" + BLANKS, "x: t (s), y: 'column(\"U (V)\")'"),
    "commas above blanks": ("# t, v\n" + BLANKS, TV),
    "row names": ('"t","v"\n"a",1,5\n"b",2,7\n"c",3,4\n"d",4,8\n', TV),
    "row numbers": ('"t"\t"v"\n"7"\t1\t5\n"9"\t2\t7\n"11"\t3\t4\n"12"\t4\t8\n', ""),
    "a printed frame": ("    t  v\n0   1  5\n1   2  7\n2   3  4\n3   4  8\n", TV),
    "an unnamed index": (",t,v\n0,1,5\n1,2,7\n2,3,4\n3,4,8\n", TV),
    "years for names": ("t,2023,2024\n1,0,5\n2,0,7\n3,0,4\n4,0,8\n", "columns: [t, 2024]"),
    "numbers for names": ("t,2,1\n1,0,5\n2,0,7\n3,0,4\n4,0,8\n", "columns: [t, '1']"),
    "a number is a place": ("t,2,1\n1,5,0\n2,7,0\n3,4,0\n4,8,0\n", "columns: [t, 2]"),
    "only numbers for names": ("0,450,550\n1,0,5\n2,0,7\n3,0,4\n4,0,8\n", "columns: [1, '550']"),
    "settings above": ("Model,XY 200\nPoints,4\nStep,1e-3\n\nt,v\n" + BODY, TV),
    "settings above, unnamed": ("Model,XY 200\nPoints,4\nStep,1e-3\n\nt,v\n" + BODY, ""),
    "numeric settings above": ("gain,offset\n2,50\nt,v\n" + BODY, ""),
    "numeric settings, and names": ("gain,offset\n0,50\nt,v\n" + BODY, TV),
    "a size above": ("4 2\nt v\ns V\n" + BLANKS, ""),
    "a count above": ("4\n" + BODY, ""),
    "units with a digit": ("t,v\n1/s,1/cm\n" + BODY, ""),
    "names with a digit": ("100K,200K\n" + BODY, ""),
    "a labelled header": ("Columns:  t   v\n" + BLANKS, TV),
    "lines to skip": ("9,9\n8,8\n\n" + BODY, "skip: 2"),
    "a later table": ("t,u\n1,1\n2,2\n\nt,v\n" + BODY, TV),
    "another name elsewhere": ("t,v,a\n1,5,0\n2,7,0\nt,v,b\n3,4,0\n4,8,0\n", TV),
    "titles in comments": ("# curve A\n1 5\n2 7\n# curve B\n3 4\n4 8\n", ""),
    "a row commented out": ("k,t,v\na,1,5\n# b,9,9\nc,2,7\nd,3,4\ne,4,8\n", TV),
    "ragged throughout": ("t,v,w\n1,5,0\n2,7\n3,4\n4,8\n", TV),
    "surplus beyond fixed widths": ("10 1   5\n10 2   7  30\n10 3   4\n10 4   8\n", "columns: [2, 3]"),
    "degrees": (BODY.replace("\n", "°\n"), ""),
    "thousands among whole numbers": ("1;500\n2;700,0\n3;400\n4;800\n5;1.000\n",
                                      "y: 'row < 5 and column(2)/100 or nil'"),
    "numbers in text": ("t\tv\n1\t(5dB,9°)\n2\t(7e0dB,9°)\n3\t(4dB,9°)\n4\t(8dB,9°)\n",
                        "y: 'tonumber(v:match(\"[-+.%deE]+\"))'"),
    "flagged numbers": ("t v\n0 NA\n1 5\n2 7*\n3 4\n4 8\n", "y: 'tonumber(column(2):match(\"%d+\"))'"),
    "a date above": ("Date,2024-01-05\nTime,10:30:00\nt,v\n" + BODY, ""),
    "a long preamble": ("Remark: none\n" * 900 + "t;v\n" + BODY.replace(",", ";"), TV),
    "settings in the header": ("t,v,Start,Step,\nSequence,Volt,-1e-3,1e-6,\n" + BODY.replace("\n", ",\n"),
                               TV),
    "settings beside": ("Length,4,,1,5,\nSource,CH1,,2,7,\n,,,3,4,\n,,,4,8,\n", "columns: [4, 5]"),
    "a title with a number": ("PROFILE 0012\n" + BLANKS, ""),
    "a title with two": ("Run 12 of 30\n" + BLANKS, ""),
    "a header on each page": ("t,v\ns,V\n1,5\n2,7\n\n\ft,v\ns,V\n3,4\n4,8\n", TV),
    "a numeric one too": ("t,1,2\n0,1,5\n0,2,7\nt,1,2\n0,3,4\n0,4,8\n", "columns: ['1', '2']"),
    "a footer": (TABS + "\nSource: our own, 2024\n[END]\n", ""),
    "a footer of settings": (BODY + "\nOperator: A. B.\nIntegration time (ms): 100\n", ""),
    "a footer between blanks": (BLANKS + "(4 rows)\nElapsed time = 0.25 s\n", ""),
    "a remark between": ("1 5\n2 7\nlamp changed here\n3 4\n4 8\n", ""),
    "double spacing": (BODY.replace("\n", "\n\n"), ""),
    "remarks at the ends": ("1,5 ! first\n2,7 # second\n! third\n3,4\n4,8\n", ""),
    "surplus words": ("t,v\n1,5\n2,7,checked, twice\n3,4\n4,8\n", TV),
    "surplus words between blanks": ("t v\n1 5 ok\n2 7 lamp changed\n3 4\n4 8 ok\n", TV),
    "surplus numbers": ("t;v\n1;5\n2;7;99\n3;4\n4;8\n", TV),
    "surplus decimals": ("t,v\n1.0,5.0\n2.0,7.0,99\n3.0,4.0\n4.0,8.0\n", TV),
    "surplus by consent": ("t,v\n1,5,0\n2,7,0\n3,4,0\n4,8,0\n", TV + ", decimal_comma: false"),
    "a short first row": ("t v rate\n1 5\n2 7 2\n3 4 -3\n4 8 4\n", TV),
    "faults elsewhere": ("t,v,w\n1,5,7O\n2,7,#REF!\n3,4,1\n4,8,2\n", TV),
    "a stray quote elsewhere": ('t,v,w\n1,5,a\n2,7,"3 inch\n3,4,b\n4,8,c\n', TV),
    "GBK elsewhere": ("温度记录\nt,v,备注\n1,5,好\n2,7,\n3,4,\n4,8,\n".encode("gbk"), TV),
    "two encodings": ("Gerät\n".encode("cp1252") + ("t,v\n" + BODY + "Ende ✓\n").encode(), TV),
    "padding": (b"Name: probe" + b"\0" * 40 + b"\nt,v\n" + BODY.encode() + b"\0" * 9, TV),
    "one column": ("v\n5\n7\n4\n8\n", ""),
    "one column below settings": ("Points,4\nv\n5\n7\n4\n8\n", "y: v"),
    "one column of commas": ("5,0\n7\n4,00\n8,0\n", "decimal_comma: true"),
    "the first column over row": ("v,w\n5,0\n7,0\n4,0\n8,0\n", "y: v"),
    "percentages": ("1;500 %\n2;700%\n3;400,0%\n4;800%\n", ""),
    "wide digits": (BODY.replace("7", "７"), ""),
    "labels, mostly numbers": ("A7,1,5\n12,2,7\nB2,3,4\n15,4,8\n", "columns: [2, 3]"),
    "labels above a comment": ("9;1;5;A7\nB2;2;7;9\n# note\n12;3;4;15\n15;4;8;9\n", "columns: [2, 3]"),
    "a setting above named rows": ("Gain 10\na 1 5\nb 2 7\nc 3 4\nd 4 8\n", "columns: [2, 3]"),
    "labels below a header": ("k,t,v\nA7,1,5\n12,2,7\n13,3,4\n15,4,8\n", TV),
    "a title with a comma": ("Run 7, again\n\n0,1,5\n0,2,7\n0,3,4\n0,4,8\n", "columns: [2, 3]"),
    "a date above padded commas": ("Date: 2024-01-05\n0, NA, 0\n1, 5, 0\n2, 7, 0\n3, 4, 0\n4, 8, 0\n", ""),
    "quotes in a comment": ('# "t","v"\n' + BODY, TV),
    "stars": ("t,v\n0,****\n" + BODY + "5,***\n", TV),
    "a category called total": ("k,t,v\nTotal,1,5\na,2,7\nb,3,4\nTotal,4,8\n", TV),
    "a formula": ("ms,sum,e\n1000,6,1\n2000,9,2\n3000,7,3\n4000,9,1\n", "x: MS/1000, y: sum - e"),
    "rows picked by text": ("k,t,v\nb,0,0\na,1,5\na,2,7\na,3,4\na,4,8\n", "x: t, y: k == 'a' and v or nil"),
    "a missing operand": ("t,v\n0,\n" + BODY, "y: 'max(v, 1)'"),
    "a delimiter that is given": (BODY.replace(",", ":"), "delimiter: ':'"),
    "blanks by choice": ("1 5,0\n2 7,0\n3 4,0\n4 8,0\n", "delimiter: spaces"),
    "a header that is given": ("9,9\n0,450\n" + BODY, "header: 2, columns: [1, '450']"),
    "no header": ("A,1,5\n1,2,7\n2,3,4\n3,4,8\n", "header: false, columns: [2, 3]"),
    "transposed": ("name,1,2,3,4\nw,0,0,0,0\nv,5,7,4,8\n", "transpose: true, y: v"),
    "transposed, below a title": ("Results\n\nt;1;2;3;4\nv;5,0;7;4;8\n", "transpose: true"),
    "transposed numbers": ("1 2 3 4\n5 7 4 8\n", "transpose: true"),
    "a named encoding": (("t,Łódź\n" + BODY).encode("cp1250"), "encoding: windows-1250, y: Łódź"),
    "wide text without a mark": (("t,v\n" + BODY).encode("utf-16-be"), "encoding: UTF-16BE"),
    "a column that is printed twice": ("t v t\n1 5 1\n2 7 2\n3 4 3\n4 8 4\n", TV),
    "exponents after commas": ("1;5,000e+00\n2;7,000e+00\n3;4,000e+00\n4;8,000e+00\n", ""),
    "thousands beside decimal commas": ("1;5.000;0,5\n2;7.000;0,25\n3;4.000;1,5\n4;8.000;2,5\n",
                                        "y: column(2)/1000"),
    "faults in rows that are not picked": ("k,t,v\na,1,5\nb,1,off\na,2,7\na,3,4\na,4,8\n",
                                           TV + ", where: k == 'a'"),
    "a family's column": ("t,c1,c2\n1,0,5\n2,0,7\n3,0,4\n4,0,8\n", "y: 'c${n} + column(n)', for: {n: 2}"),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_every_export_gives_the_same_rows(name):
    assert_strokes(figure(spec_of(*EXPORTS[name])), [RUN])


@pytest.mark.parametrize("table, keys, strokes", [
    ("1 5\n2 7\n\n1 4\n2 8\n", "", [[(1, 5), (2, 7)], [(1, 4), (2, 8)]]),
    ("1 5\n2 7\n\n1 4\n2 8\n", "draw: smooth", [[(1, 5), (2, 7)], [(1, 4), (2, 8)]]),
    ("1 5\n2 7\n\n1 4\n2 8\n", "blocks: join", [[(1, 5), (2, 7), (1, 4), (2, 8)]]),
    ("1 5\n2 7\n\n3 4\n4 8\n", "blocks: break", [RUN[:2], RUN[2:]]),
    ("4 8\n3 4\n\n2 7\n1 5\n", "", [RUN[::-1]]),
    ("1 5\n1 7\n\n2 4\n2 8\n", "", [[(1, 5), (1, 7)], [(2, 4), (2, 8)]]),
    ("Sweep 1\n1 5\n2 7\nSweep 2\n1 4\n2 8\n", "", [[(1, 5), (2, 7)], [(1, 4), (2, 8)]]),
    ("i,t,v\nR=1K (1/2)\n0,1,5\n0,2,7\nR=2K (2/2)\n0,3,4\n0,4,8\n", TV, [RUN]),
    ("t\tv\nStep: R=1K\n1\t5\n2\t7\nStep: R=2K\n1\t4\n2\t8\n", TV, [[(1, 5), (2, 7)], [(1, 4), (2, 8)]]),
])
def test_blocks_break_where_x_starts_again(table, keys, strokes):
    assert_strokes(figure(spec_of(table, keys)), strokes)


@pytest.mark.parametrize("table, keys, message", [
    ("k,t,v\na,1,5\nb,2,7\nc,3,4\nd,4,8\n合計,10,24\n", TV, "t.txt:6:1: warning: this row looks like a total"),
    ("t,v\n" + BODY + "Total,24\n", TV, "t.txt:6:1: warning: this row looks like a total"),
    ("k,t,v\na,1,5\nb,2,7\nc,3,4\nd,4,8\nSum,10,24\nMean,2.5,6\n", TV, "t.txt:6:1: warning: this row looks"),
    (BODY + "maximum,8\n", "", "t.txt:5:1: warning: this row mixes words and numbers"),
    ("t,v\nzero,3\n" + BODY, TV, "t.txt:2:1: warning: this row mixes words and numbers"),
    (BLANKS + "4 rows were written\n", "", "t.txt:5:1: warning: this row mixes words and numbers"),
    ("t v\n1 1 5\n2 2 7\n3 3 4\n4 4 8\n", TV, "one name short"),
    ("dose,v\nblank,2\ncontrol,3\n" + BODY, "", "t.txt:2:1: warning: this row mixes words and numbers"),
    ("t,v\n0.3\n" + BODY, "", "t.txt:2:1: warning: this row has fewer cells"),
    ("0,3\nt,v\n" + BODY, "", "t.txt:1:1: warning: this row is left out, since row 2"),
    ("t,v\n" + BODY + "\nt,amps\n5,40\n6,50\n", TV, "t.txt:7:1: warning: this row looks like the header"),
    ("t,v\n1,5\n2,7\nv,t\n9,3\n9,4\nt,v\n3,4\n4,8\n", TV, "whose rows are left out"),
    ("# t v\n" + BLANKS + "\n# t amps\n5 40\n6 50\n", TV, "whose rows are left out"),
    ("t,v\n1,5\n2,7\nf,amps\n3,4\n4,8\n", "", "its rows are drawn with the others"),
    ("t v\n1 5\n2 7 50\n3 4\n4 8\n", TV, "t.txt:3:1: warning: this row has more cells"),
    ("t,v\n" + BODY + "5.3\n", TV, "t.txt:6:1: warning: this row has fewer cells"),
    ("t,v,w\n1,5,0\n2,7\n3,4,0\n4,8,0\n", TV, "t.txt:3:1: warning: this row has fewer cells"),
    ("id,t,v\n#1,0,3\na,1,5\nb,2,7\nc,3,4\nd,4,8\n", TV, "t.txt:2:1: warning: this row looks like data"),
    ("k,t,v\na,1,5\n% fat,0,3\nb,2,7\nc,3,4\nd,4,8\n", TV, "t.txt:3:1: warning: this row looks like data"),
    ("n.d.,0.5\n" + BODY, "", "t.txt:1:1: warning: this row mixes words and numbers, and is taken for"),
    ("Wert\n" + BODY, "", "may be one with decimal commas"),
])
def test_what_might_be_data_is_not_passed_over_in_silence(table, keys, message):
    result = figure(spec_of(table, keys), warns=True)
    assert message in result["warnings"][0]
    assert_strokes(result, [RUN])


@pytest.mark.parametrize("table, keys, message", [
    ("t,v\n1,5O\n2,7\n3,4\n", TV, 'row 2, column 2 (v): "5O"'),
    ("t,v\nca. 1,5\n2,7\n3,4\n", TV, 'row 2, column 1 (t): "ca. 1"'),
    ("t,v\nca. 1,5\n2,7\n3,4\n", "", 'row 2, column 1 (t): "ca. 1"'),
    (BODY + "ca. 5,6\n", "", 'row 5, column 1: "ca. 5"'),
    ("l,5\n2,7\n3,4\n", "", 'row 1, column 1: "l"'),
    ("1,five\n2,7\n3,4\n", "", "is it the header or data?"),
    ("k,v\na,1.2O\nb,3\nc,2\n", "draw: stems", 'row 2, column 2 (v): "1.2O"'),
    ("k,v\na,<LOD\nb,3\nc,2\n", "draw: stems", 'row 2, column 2 (v): "<LOD"'),
    ("k,v\na,1\nb,trace\nc,2\nd,3\n", "draw: stems", 'row 3, column 2 (v): "trace"'),
    ("t v w\n1 1.0E+00-2.0E+00\n2 2 3\n3 1 1\n", "", "row 2 has 2 cells"),
    ("t,v\n0 s,5 V\n" + BODY, "", 'row 2, column 1 (t): "0 s"'),
    ("3.1.4\n7\n2\n", "", 'row 1, column 1: "3.1.4"'),
    ("1.O,2.O\n" + BODY, "", 'row 1, column 1: "1.O"'),
    ("0;3\n" + BODY, "", 'row 1, column 1: "0;3"'),
    ("t v\n1 5\n2 7.0 e-3\n3 4\n", "", "row 3 has 3 cells"),
    ("t v\n1 5\n2 7. 5\n3 4\n", "", "row 3 has 3 cells"),
    ("t v\n1 5\n2 - 7.0\n3 4\n", "", "row 3 has 3 cells"),
    ("t,v\n1,5\n2,,7\n3,4\n", "", "row 3 has 3 cells"),
    ("t;v\n1;0,512\n2;1.234\n3;0,987\n", "", "row 3, column 2 (v): 1.234 is ambiguous"),
    ("t\tv\n1\t0.512\n2\t1,234\n3\t0.987\n", "", "row 3, column 2 (v): 1,234 is ambiguous"),
    ("d,v\n2024-01-05 14:30 EST,1\n2024-01-05 15:30 EST,2\n", "", "write a zone as UTC"),
    ("d,v\n2019-20,1\n2020-21,2\n", "", "scale: names"),
    ("00:58,1\n00:58.5,2\n00:59,3\n", "", 'row 2, column 1: "00:58.5" is not a clock time'),
    ("t,v,step\n1,5,\n2,7,\n", "x: t*step, y: v", "column 3 (step) is empty in every row"),
    (BODY, "skip: 4", "below the lines that are skipped"),
    (BODY, "skip: -1", "skip must be a whole number"),
    (BODY + "5,6..1\n", "", 'row 5, column 2: "6..1"'),
    (BODY + "5O,6O\n", "", 'row 5, column 1: "5O"'),
    (BODY + "5;6\n", "", 'row 5, column 1: "5;6"'),
    (BODY + "5,overload\n", "", 'row 5, column 2: "overload"'),
    ("1,5\n2,7\nthree,4\n4,8\n", "", 'row 3, column 1: "three"'),
    ("1,5\ntwo,7\n3,4\n4,8\n", "", 'row 2, column 1: "two"'),
    ("5\n7\nfour\n8\n", "", 'row 3, column 1: "four"'),
    ("k t v\na 1 5\nRun 2 2 7\nc 3 4\n", TV, "row 3 has 4 cells"),
    ("t v\n1 5\n2 7 000\n3 4\n", TV, "row 3 has 3 cells"),
    ("t   u   v   w\n1   0   5   0\n2       7   0\n3   0   4   0\n", "columns: [t, u]", "row 3 has 3 cells"),
    ("t,v,v\n1,5,6\n2,7,8\n", "y: 2*v", 'several columns "v"'),
    ("t,v\n" + BODY, "y: 2*w", "its columns are t, v"),
    ("t,v\n" + BODY, "y: w", 'has no column "w"'),
    ("t,v\n" + BODY, "y: column(3)", "has the columns 1 to 2"),
    ("t,v\n1,5\n2,low\n3,low\n", "", 'row 3, column 2 (v): "low"'),
    ("t,k\n1,a\n2,b\n", "", 'row 2, column 2 (k): "a" is not a number'),
    ("2024-02-28,1\n2024-02-30,2\n2024-03-01,3\n", "", 'row 2, column 1: "2024-02-30" is not a date'),
    ("2024-02-30,1\n2024-03-01,2\n2024-03-02,3\n", "", 'row 1, column 1: "2024-02-30" is not a date'),
    ("1/2/2024,1\n1/3/2024,2\n", "", "day_first"),
    ("13/2/2024,1\n2/14/2024,2\n", "", "the day comes first"),
    (("t,Länge\n" + BODY).encode("cp1252"), "", "t.txt:1:4: error: this character is not UTF-8"),
    ("k,v\nBonn,about 330\nKöln,1084\nUlm,128\n", "draw: bars", 'row 2, column 2 (v): "about 330"'),
    ("k,v\nKöln,1\nUlm,2\n".encode("cp1252"), "draw: bars", "encoding: windows-1252"),
    (("t,Länge\n" + BODY).encode("cp1252"), "columns: [t, Länge]", "encoding: windows-1252"),
    (BODY.encode("utf-16-le"), "", "encoding: UTF-16LE"),
    (BODY, "encoding: klingon", 'iconv knows no encoding "klingon"'),
    ("1 234,5\n2 345,25\n", "", "delimiter: spaces"),
    (BODY, "delimiter: ab", "delimiter must be"),
    (BODY, "header: 9", "found no rows with a number or a date below the header"),
    ("one two three\n" + BLANKS, "header: 1", "no name for each of the 2 columns"),
    (BODY, "date_format: '%Q'", 'date_format knows no "%Q"'),
    ("202401,5\n202413,7\n", "date_format: '%Y%m'", 'row 2, column 1: "202413" is not a date'),
    ("a,1,2\nb,3,x\n", "transpose: true", "t.txt (transposed):3"),
    (bytes(range(256)) * 9, "", "NUL byte"),
])
def test_a_typing_error_stays_an_error(table, keys, message):
    assert message in refusal(spec_of(table, keys))


FORMATS = ["%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%y", "%d %b %Y", "%d-%b-%y", "%B %d, %Y",
           "%Y-%m", "%b %Y", "%YM%m", "%m/%Y", "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M:%S",
           "%m/%d/%Y %I:%M %p", "%a %b %d %H:%M:%S %Y", "%a, %d %b %Y %H:%M:%S GMT",
           "%Y-%m-%d %H:%M:%S.%f%z"]


@pytest.mark.parametrize("delimiter", [";", " "])
@pytest.mark.parametrize("form", FORMATS)
def test_dates_are_read_as_python_reads_them(form, delimiter):
    draw = random.Random(form)
    zone = datetime.timezone(datetime.timedelta(minutes=330 if "%z" in form else 0))
    start = datetime.datetime(draw.randrange(1971, 2060), 2, 27, 13, tzinfo=zone)
    texts = [(start + datetime.timedelta(days=33 * i + draw.random() / 3)).strftime(form) for i in range(4)]
    times = [calendar.timegm(datetime.datetime.strptime(text, form).utctimetuple()) for text in texts]
    table = "".join(f"{text}{delimiter}{y}\n" for text, y in zip(["when", *texts], ["v", 5, 7, 4, 8]))
    result = figure(spec_of(table, "columns: [when, v]"))
    assert result["xaxis"]["scale"] == "time"
    assert np.allclose(result["xaxis"]["range"], [times[0], times[-1]], rtol=0, atol=1)
    assert_strokes(result, [list(zip(times, [5, 7, 4, 8]))])


@pytest.mark.parametrize("table, keys, times", [
    ("1/2/2024,5\n1/3/2024,7\n", "day_first: true", [1706745600, 1709251200]),
    ("1/2/2024,5\n1/3/2024,7\n", "day_first: false", [1704153600, 1704240000]),
    ("2024-Q1,5\n2024-Q3,7\n", "", [1704067200, 1719792000]),
    ("Date,Time,v\n2024-01-01,06:00,5\n2024-01-01,18:00,7\n", "", [1704088800, 1704132000]),
    ("day,dawn,v\n2024-01-01,06:00,5\n2024-01-02,06:10,7\n", "y: v", [1704067200, 1704153600]),
    ("12.2023;5\n01.2024;7\n", "", [1701388800, 1704067200]),
    ("10.2023;5\n11.2023;7\n12.2023;4\n", "", [1696118400, 1701388800]),
    ("00:58.5,5\n01:00,7\n", "", [58.5, 60]),
    ("23:50,5\n00:10,7\n", "", [85800, 87000]),
    ("11:59:58.5 AM,5\n12:00:01.25 PM,7\n", "", [43198.5, 43201.25]),
    ("15:00,5\n45:00,7\n1:15:00,4\n", "", [900, 4500]),
    ("14:30,5\n14:30:30,7\n14:31,4\n", "", [52200, 52260]),
    ("23:59,5\n00:00:30,7\n", "", [86340, 86430]),
    ("-0:30:00,5\n1:00:00,7\n", "", [-1800, 3600]),
    ("2020m1,5\n2020m3,7\n", "", [1577836800, 1583020800]),
    ("15/6/68,5\n15/6/69,7\n15/6/70,4\n", "", [-48816000, 14256000]),
    ("Tag;Zeit;v\n1.1.2024;06:00;5\n1.1.2024;18:00;7\n", "", [1704088800, 1704132000]),
    ("1704067200,5\n1704153600,7\n", "date_format: seconds", [1704067200, 1704153600]),
    ("1704067200000,5\n1704153600500,7\n", "date_format: milliseconds", [1704067200, 1704153600.5]),
    ("45292,5\n45293.25,7\n", "date_format: excel", [1704067200, 1704175200]),
    ("d,v\n2024-01-01,5\n2024-01-02,7\n", "x: d + 3600", [1704070800, 1704157200]),
])
def test_times(table, keys, times):
    result = figure(spec_of(table, keys))
    assert result["xaxis"]["scale"] == "time" and result["xaxis"]["range"] == times


@pytest.mark.parametrize("delimiter", [";", " "])
@pytest.mark.parametrize("form", ["%Y%m", "%y%m%d", "%d%b%Y", "%Y.%j", "%Y%m%d %H%M%S", "%m-%d-%y %I.%M%p",
                                  "%Y/%m/%d_%H-%M-%S.%f%z"])
def test_a_date_format_is_read_as_python_reads_it(form, delimiter):
    start = datetime.datetime(1998, 11, 27, 13, 5, tzinfo=datetime.timezone(datetime.timedelta(hours=-5)))
    texts = [(start + datetime.timedelta(days=40.3 * i)).strftime(form) for i in range(4)]
    times = [calendar.timegm(datetime.datetime.strptime(text, form).utctimetuple()) for text in texts]
    table = "".join(f"{text}{delimiter}{y}\n" for text, y in zip(["when", *texts], ["v", 5, 7, 4, 8]))
    assert_strokes(figure(spec_of(table, f"date_format: '{form}'")), [list(zip(times, [5, 7, 4, 8]))])


def test_a_table_from_a_pipe_serves_all_its_curves():
    spec = write("curves: [{data: /dev/stdin, y: column(k), for: {k: [2, 3]}}]")
    result = json.loads(odfmp("-f", "json", "-o", "-", spec, input="1,5,0\n2,7,1\n").stdout)
    assert [len(curve["paths"]) for curve in result["curves"]] == [1, 1]


def test_numbers_that_resemble_months_stay_numbers():
    result = figure(spec_of("10.2011 1\n11.1987 2\n11.2034 3\n", ""))
    assert_strokes(result, [[(10.2011, 1), (11.1987, 2), (11.2034, 3)]])


def test_clock_times_as_values_stay_within_a_day():
    table = "day,bed\n1,23:10\n2,00:20\n3,23:30\n4,00:10\n"
    assert_strokes(figure(spec_of(table, "")), [[(1, 83400), (2, 1200), (3, 84600), (4, 600)]])
    assert figure(spec_of(table, "histogram: bed"))["xaxis"]["range"][1] < 1.2 * 86400


REPORT = """Reference problem 12
Layout:        Estimates   (lines 12 to 13)
               Data        (lines 20 to 23)

Source:        Doe, J., and R. Roe (1987).  Springs, 2nd ed., pp. 40-44.

Data:          1 Response  (y = load)
               4 Observations
               2 Parameters (b1 and b2)

        Start 1     Start 2     Parameter    Deviation
  b1 =    1           100       2.1E+02      1.2E+01
  b2 =    1           0.75      5.4E-01      1.0E-01

Sum of Squares:            1.1E+03
Degrees of Freedom:        2
Number of Observations:    4

"""


@pytest.mark.parametrize("rows", [3, 4])
@pytest.mark.parametrize("names, form, keys", [
    ("y     x", "  {y}    {x}", "columns: [x, y]"),
    ("y     x", "  {y}.0E0    {x}.0E0", "columns: [2, 1]"),
    ("y   x1   x2", "  {y}   {x}   180", "x: x1, y: y"),
    ("Y\n---------", "  {y}", "y: Y"),
])
def test_data_below_a_report_full_of_numbers(names, form, keys, rows):
    table = f"{REPORT}Data:   {names}\n" + "".join(form.format(x=x, y=y) + "\n" for x, y in RUN[:rows])
    assert_strokes(figure(spec_of(table, keys)), [RUN[:rows]])


@pytest.mark.parametrize("names, axis, draw", [
    (["0-9", "10-19", "20+", "3M"], {}, "stems"),
    (["control", "1", "2", "4+"], {"scale": "names"}, "line"),
    (["10", "20", "50", "1000"], {"scale": "names"}, "bars"),
])
def test_names_may_hold_digits(names, axis, draw):
    write("k,v\n" + "".join(f"{name},{y}\n" for name, (_, y) in zip(names, RUN)), "t.txt")
    result = figure({"xaxis": axis, "curves": [{"data": "t.txt", "draw": draw}]})
    assert [tick["label"].replace("{", "").replace("}", "") for tick in result["xaxis"]["ticks"]] == names


def test_nan_in_points_is_a_gap():
    result = figure("curves: [{points: [[1, 5], [2, 7], [.nan, .nan], [3, 4], [4, 8]]}]")
    assert_strokes(result, [RUN[:2], RUN[2:]])


@pytest.mark.parametrize("path", [r"C:\Users\me\u.txt", r"runs\new.txt"])
def test_a_windows_path_in_double_quotes_gets_its_cause(path):
    assert "a path in single quotes" in refusal(f'curves: [{{data: "{path}"}}]')
