-- Case, accents, strokes and compatibility forms.
SELECT value, editdist_fold(value)
FROM unnest('{José ÁLVAREZ, Straße, ﬁnal, İstanbul, Işık, Łódź, Þórður Kjær, Ǿǣ, Nguyễn Đức,
              ΟΔΌΣ, οδός, ᾯ, Пётр, Ⅻ ½}'::text[]) AS value;
SELECT editdist_fold('ＡＢＣ１２３') = 'abc123' AS full_width;

-- White space of every kind is trimmed and collapsed, and what is invisible goes.
SELECT '[' || editdist_fold(value) || ']' AS folded
FROM (VALUES (''), (E' \t\r\n'), (E' Ann \t Lee\r\n'), (U&'\FEFFAn\00ADn\00A0\200B\3000Lee\2028'),
             (U&'e\200D\0301')) AS v (value);

-- Marks that spell another script stay, in NFC.
SELECT name, editdist_fold(value) = folded AS as_expected
FROM (VALUES ('Devanagari', 'हिन्दी', 'हिन्दी'),
             ('kana', 'ｶﾞｷﾞ', 'ガギ'),
             ('Hangul', normalize('한국', NFD), '한국'),
             ('old Hangul', U&'\AC00\11A7', U&'\AC00\11A7'),
             ('Hebrew', U&'\05D1\05BC\05B0', U&'\05D1\05B0\05BC'),
             ('symbol', U&'=\0338', '≠'),
             ('spacing accent', 'O´Neil', U&'o \0301neil'),
             ('emoji', U&'\2764\FE0F\200D\+01F525', U&'\2764\+01F525')) AS v (name, value, folded);

SELECT editdist_fold(NULL) IS NULL AS strict, editdist_unicode_version() ~ '^\d+\.\d+\.\d+$' AS version;

-- It can be indexed.
CREATE TABLE towns (name text);
CREATE UNIQUE INDEX ON towns (editdist_fold(name));
INSERT INTO towns VALUES ('São Paulo');
INSERT INTO towns VALUES ('SAO  PAULO ');
DROP TABLE towns;

-- Options apply in one order, however they are given.
SELECT value, editdist_fold(value, 'punctuation') AS punctuation, editdist_fold(value, 'order') AS order,
       editdist_fold(value, 'ORDER', 'Punctuation') AS both
FROM unnest(ARRAY['Smith, John', 'O’Dea & O''Dea (Jr.)', 'b ab a', '--', '']) AS value;
SELECT editdist_fold('مُحَمَّد أمين سـالـم ليلى', 'marks') = 'محمد امين سالم ليلي' AS arabic,
       editdist_fold('שָׁלוֹם', 'marks') = 'שלום' AS hebrew,
       editdist_fold('हिन्दी', 'marks', 'punctuation') = 'हिन्दी' AS devanagari,
       editdist_fold('A-B', VARIADIC '{}') = 'a-b' AS none;
SELECT editdist_fold('a', 'spelling');
SELECT editdist_fold('a', 'order', NULL);
