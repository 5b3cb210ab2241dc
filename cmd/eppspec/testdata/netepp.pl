# Takes a contact and a domain through their lives with Net::EPP, a client that
# shares no code with eppspec. Arguments: host port user ca cert key; the
# password is in EPP_PASSWORD.
use strict;
use warnings;
use Net::EPP::Simple;

my ($host, $port, $user, $ca, $cert, $key) = @ARGV;
my $epp = Net::EPP::Simple->new(
    host => $host, port => $port, user => $user, pass => $ENV{EPP_PASSWORD},
    verify => 1, ca_file => $ca, cert => $cert, key => $key,
    timeout => 120, load_config => 0, reconnect => 0,
);

sub must {
    my ($what, $outcome) = @_;
    die "$what: $Net::EPP::Simple::Code $Net::EPP::Simple::Error\n" unless $outcome;
    return $outcome;
}

must('login', $epp);
must('create contact', scalar $epp->create_contact({
    id => 'perl-1', voice => '+31.715550100', fax => '', email => 'pearl@mail.example', authInfo => 'Camel-hump-2024',
    postalInfo => {int => {
        name => 'Pearl Oyster', org => 'Shell Works',
        addr => {street => ['3 Reef Way'], city => 'Haarlem', sp => 'NH', pc => '2011', cc => 'NL'},
    }},
}));
must('create domain', scalar $epp->create_domain({
    name => 'perl.example', period => 2, registrant => 'perl-1', contacts => {tech => 'perl-1'}, authInfo => 'Camel-hump-2025',
}));

my $contact = must('contact info', scalar $epp->contact_info('perl-1'));
print "contact $contact->{id}: $contact->{postalInfo}{int}{name}\n";
my $domain = must('domain info', scalar $epp->domain_info('perl.example'));
print "domain $domain->{name}: held by $domain->{registrant} at $domain->{clID}\n";

must('delete domain', scalar $epp->delete_domain('perl.example'));
must('delete contact', scalar $epp->delete_contact('perl-1'));
print 'free again: ', $epp->check_domain('perl.example'), ' ', $epp->check_contact('perl-1'), "\n";
must('logout', scalar $epp->logout);
