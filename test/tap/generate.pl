# Programs that are built on generated declarations read an unload correctly.
use strict;
use warnings;

use Config;
use File::Spec;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $scratch      = PostgreSQL::Test::Utils::tempdir;
my $native_order = $Config{byteorder} =~ /^1/ ? 'little' : 'big';
my $node         = PostgreSQL::Test::Cluster->new('generate');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;

# The lengths are odd, so that numbers fall on every alignment.
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION adabas_fdw;
	CREATE SERVER marina FOREIGN DATA WRAPPER adabas_fdw;
	CREATE FOREIGN TABLE boats () SERVER marina OPTIONS (ddm '
	  1 AA NAME A 5
	  1 AB LENGTH I 4 M
	  1 AC DEPTH N 2.1
	M 1 AD FLAG A 3
	P 1 AE SEASON
	  2 AF PORT A 3
	  2 AG FEE P 5.2
	M 2 AH CREW B 1
	  1 AI SPEED F 8');
	INSERT INTO boats (name, length, depth, flag, port, fee, crew, speed) VALUES
		('TERN', -70000, -12.5, '{NOR,SWE}', '{OSL,KIE}', '{120.50,-3.07}',
		 '{{1,2,3},{200,5,6}}', 6.5),
		('AUK', NULL, 1, '{FIN}', '{HEL}', '{99999.99}', '{{9}}', 0);
});

# Leaves the declarations and the unload in the scratch folder.
sub generate
{
	my ($language, $file, $byte_order, $options) = @_;
	my $arguments = qq{'boats', '$language',
		'{name, length, depth, flag(COUNT), flag, season, speed}',
		'{"flag": 3, "season": 2, "crew": 3}'};

	append_to_file("$scratch/$file",
		$node->safe_psql('postgres', "SELECT adabas_generate($arguments, $options)")
		  . "\n");
	$node->safe_psql(
		'postgres', qq{
		SELECT adabas_unload('boats', '$scratch/$language.dat', jsonb_build_object(
			'record_structure', 'fixed', 'with_isn', false, 'byte_order', '$byte_order',
			'format_buffer', adabas_generate_format_buffer($arguments)))});
	return;
}

sub check_program
{
	my ($compile, $source, $text, $expected) = @_;
	my $program = "built_by_$compile->[0]";

  SKIP:
	{
		skip "$compile->[0] is not installed", 2
		  unless grep { -x "$_/$compile->[0]" } File::Spec->path;
		append_to_file("$scratch/$source", $text);
		command_ok([ 'env', '-C', $scratch, @$compile, $source, '-o', $program ],
			"$source compiles");
		my ($output) = run_command([ 'env', '-C', $scratch, "./$program" ]);
		is_deeply([ split ' ', $output ], [ split ' ', $expected ],
			"$source reads the unload");
	}
	return;
}

generate('COBOL', 'boats.cpy', 'big', 'indexed => true, signed => true');
check_program(
	[ 'cobc', '-x' ], 'reader.cob', <<'END',
       IDENTIFICATION DIVISION.
       PROGRAM-ID. READER.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT UNLOADED ASSIGN TO "COBOL.dat".
       DATA DIVISION.
       FILE SECTION.
       FD  UNLOADED.
       01  ONE-BYTE PIC X.
       WORKING-STORAGE SECTION.
       COPY "boats.cpy".
       01  N PIC 9(4).
       PROCEDURE DIVISION.
           OPEN INPUT UNLOADED
           PERFORM 2 TIMES
               PERFORM VARYING N FROM 1 BY 1
                       UNTIL N > LENGTH OF RECORD-BUF-0-1
                   READ UNLOADED INTO RECORD-BUF-0-1 (N:1)
               END-PERFORM
               DISPLAY NAME " " S-LENGTH " " LENGTH-X " " DEPTH
               PERFORM VARYING IFLAG FROM 1 BY 1 UNTIL IFLAG > C-FLAG
                   DISPLAY FLAG (IFLAG)
               END-PERFORM
               DISPLAY PORT (1) " " FEE (1) " " FEE (2) " "
                       CREW (1, 2) " " CREW (2, 1)
           END-PERFORM
           CLOSE UNLOADED
           STOP RUN.
END
	'TERN +0000 -000070000 -12.5 NOR SWE OSL +00120.50 -00003.07 0002 0200
	 AUK -0001 +000000000 +01.0 FIN HEL +99999.99 +00000.00 0000 0000');

SKIP:
{
	skip 'cobc is not installed', 2 unless grep { -x "$_/cobc" } File::Spec->path;
	my ($listing) = run_command([ 'cobc', '--list-reserved' ]);
	my %words = map { lc() =~ tr/-/_/r => 1 } $listing =~ /^([A-Z][A-Z\d-]*) +(?:Yes|No)/mg;
	my $columns = join ', ', map { qq{"$_" int[]} } sort keys %words;

	$node->safe_psql('postgres', "CREATE FOREIGN TABLE words ($columns) SERVER marina");
	append_to_file("$scratch/words.cpy",
		$node->safe_psql('postgres', q{SELECT adabas_generate('words', 'COBOL')}) . "\n");
	check_program([ 'cobc', '-x' ], 'words.cob', <<'END', '+000000007');
       IDENTIFICATION DIVISION.
       PROGRAM-ID. KEYWORDS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY "words.cpy".
       PROCEDURE DIVISION.
           MOVE 7 TO FILE-CONTROL-X (1)
           DISPLAY FILE-CONTROL-X (1)
           STOP RUN.
END
}

my $numbers = 'TERN 0 -70000 2 SWE KIE 2 200 65 AUK -1 0 1 0 0 0';

generate('FORTRAN', 'boats.inc', $native_order, q{alias => 'BUFFER'});
check_program(['gfortran'], 'reader.f', <<'END', $numbers);
      PROGRAM READER
      INCLUDE 'boats.inc'
      OPEN (10, FILE='FORTRAN.dat', ACCESS='STREAM')
      DO 1 I = 1, 2
      READ (10) BUFFER
      PRINT *, NAME, SLEGTH, LENGTH, CFLAG, FLAG(2), ' ', PORT(2),
     +  CREW(1,2), CREW(2,1), NINT(SPEED * 10)
    1 CONTINUE
      END
END

generate('Ada', 'boats.ada', $native_order, q{alias => 'B'});
my $declarations = slurp_file("$scratch/boats.ada");
check_program([ 'gnatmake', '-q' ], 'reader.adb', <<"END", $numbers);
with Ada.Streams.Stream_IO; use Ada.Streams.Stream_IO;
with Ada.Text_IO;
procedure Reader is
$declarations
   Bytes : String (1 .. B.ISN'Position) with Address => B'Address, Volatile;
   File  : File_Type;
begin
   Open (File, In_File, "Ada.dat");
   for I in 1 .. 2 loop
      String'Read (Stream (File), Bytes);
      Ada.Text_IO.Put_Line
        (B.NAME & " " & B.S_LENGTH'Img & " " & B.LENGTH'Img & B.C_FLAG'Img & " " &
         B.FLAG (2) & " " & B.PORT (2) & B.CREW (1, 2)'Img & B.CREW (2, 1)'Img &
         Integer (B.SPEED * 10.0)'Img);
   end loop;
end Reader;
END

done_testing();
