# The frames of ADATCP, built and read without the product's own code.
package Adatcp;

use strict;
use warnings;

use Exporter 'import';

our @EXPORT_OK = qw(frame data_frame read_frame parse_data);

# In the byte order of the client, which stands for "~".
my $BLOCK        = 'a2 a2 S~ a2 a2 S~ a4 L~ L~ Q~ Q~ Q~ a8 a8 a2 S~ a44 a2 S~ a76';
my @BLOCK_FIELDS = qw(type version length command spare response id dbid file isn isl isq options add1
  add2_front add2_subcode add3_to_6 error_field subcode rest);
my $DESCRIPTION = 'S~ a2 a x a x9 Q~ Q~ Q~ x8';

sub in_order
{
	my ($template, $order) = @_;

	return $template =~ s/~/$order/gr;
}

sub frame
{
	my ($type, $body, $error_code) = @_;

	return pack('a8 N N x16 N x4', 'ADATCP01', 40 + length $body, $type, $error_code // 0) . $body;
}

# A buffer has a type, a size, the lengths sent and received, and its bytes in this frame.
sub data_frame
{
	my ($type, $order, $block, @buffers) = @_;
	my %block = (
		(map { $_ => 0 } qw(response dbid file isn isl isq add2_subcode subcode)),
		version => 'F2',
		length  => 192,
		%$block);
	my $body = pack(in_order($BLOCK, $order), map { $_ // '' } @block{@BLOCK_FIELDS});

	$body .= pack(in_order($DESCRIPTION, $order), 48, 'G2', $_->{type}, 'I', @$_{qw(size sent received)}) for @buffers;
	$body .= $_->{bytes} for @buffers;
	return frame($type,
		pack(in_order('a8 L~ L~ L~ x4', $order), 'DATA0001', 24 + length $body, $type - 6, scalar @buffers) . $body);
}

sub read_exactly
{
	my ($socket, $length) = @_;
	my $bytes = '';

	while (length $bytes < $length)
	{
		sysread($socket, $bytes, $length - length $bytes, length $bytes) or return;
	}
	return $bytes;
}

# Returns nothing if the connection has ended.
sub read_frame
{
	my ($socket) = @_;
	my $header = read_exactly($socket, 40) // return;
	my ($length, $type, $error_code) = unpack('x8 N N x16 N', $header);
	my $body = read_exactly($socket, $length - 40) // return;

	return { type => $type, error_code => $error_code, bytes => $header . $body };
}

# Returns the control block's fields, "buffers", and each buffer's bytes under its type.
sub parse_data
{
	my ($frame, $order) = @_;
	my $count  = unpack(in_order('x56 L~', $order), $frame->{bytes});
	my $offset = 256 + 48 * $count;
	my %data   = (buffers => []);

	@data{@BLOCK_FIELDS} = unpack(in_order("x64 $BLOCK", $order), $frame->{bytes});
	for my $i (0 .. $count - 1)
	{
		my %buffer;

		@buffer{qw(length version type location size sent received)} =
		  unpack(in_order($DESCRIPTION, $order), substr($frame->{bytes}, 256 + 48 * $i, 48));
		$buffer{bytes} = substr($frame->{bytes}, $offset, $buffer{ $frame->{type} == 7 ? 'sent' : 'received' });
		$offset += length $buffer{bytes};
		$data{ $buffer{type} } = $buffer{bytes};
		push @{ $data{buffers} }, \%buffer;
	}
	die 'the buffers do not fill the frame' if $offset != length $frame->{bytes};
	return \%data;
}

1;
