# Has latexmk build NAME.tex from NAME.yaml, and again when the spec or a file it reads changes.
# Copy this into your latexmkrc, or run: latexmk -r "$(kpsewhich odfmp.latexmkrc)"
# With \odfmp{NAME}, any number of new figures is built in one pass, for its width and font size.
use Digest::MD5 ();

# Where there is no odfmp, as on Overleaf, the package makes do with the figures at hand.
if ((`odfmp --version 2>&1` // '') =~ /^odfmp \d/) {
    add_cus_dep($_, 'tex', 0, 'odfmp') for qw(yaml yml bezier);
    add_cus_dep('odfmp', 'odfmpdone', 0, 'odfmp_orders');
}
push @generated_exts, 'odfmp', 'odfmpdone';
$max_repeat = 9 if $max_repeat < 9;    # fitting a width takes up to six passes

sub odfmp_read {
    open(my $in, '<:raw', $_[0]) or return undef;
    local $/ = $_[1];
    return scalar(<$in>) // '';
}

# Whether a spec and its fragment are odfmp's, and not, say, pandoc's metadata and a chapter.
sub odfmp_owns {
    my ($spec, $fragment) = @_;
    return odfmp_read($fragment, "\n") =~ /% Written by odfmp/ if (-s $fragment // 0) >= 18;
    return $spec =~ /\.bezier$/
        || odfmp_read($spec) =~ tr/\0//dr =~ /(^|[^\w-])(curves|panels|fields|fills|marks|extends)["']?\s*:/im;
}

# latexmk takes the target of any rule for a generated file, which -C may delete, so the rule is
# hidden from it for other people's files.
if (defined &rdb_one_dep) {
    my $find_rule = \&rdb_one_dep;
    no warnings 'redefine';
    *rdb_one_dep = sub {
        my $stem = ($file // '') =~ s/\.tex$//r;
        local @cus_dep_list = grep { !/^(\w+) tex 0 odfmp$/ or !-e "$stem.$1" or odfmp_owns("$stem.$1", "$stem.tex") }
            @cus_dep_list;
        &$find_rule;
        for my $name (grep { rdb_rule_exists($_) } map { "cusdep $_ tex $stem" } qw(yaml yml bezier)) {
            rdb_one_rule($name, sub { $$Pout_of_date = 1 }) if !odfmp_is_plain("$stem.tex");
        }
    };
}

# Whether a fragment has all its lines, and shows its spec without the overrides of -D, unless its
# name says that the package's `define` has asked for them.
sub odfmp_is_plain {
    my $text = odfmp_read($_[0]) // '';
    my $author = $_[0] =~ /-D[0-9A-F]{8}(-\d+pt)?(-use\d+)?\.tex$/ ? 'odfmp -D' : 'odfmp';
    return $text =~ /\A.*% Written by $author from .*\n/ && ($text !~ /\A.*, up to %%EOF\./ || $text =~ /%%EOF\s*\z/);
}

# Makes the running rule depend on a fragment, and on all that it was built from, which its first
# line lists with their sums. True if it is current.
sub odfmp_follow {
    my ($spec, $fragment, $inline) = @_;
    my (undef, $own, @others) = split / \| /, (odfmp_read($fragment, "\n") // '') =~ s/.*own changes\. \| |\r?\n//gr;
    my $folder = $inline ? '' : $spec =~ s{[^/]*$}{}r;
    my $root = $^O eq 'MSWin32' ? qr{/|[A-Za-z]:} : qr{/};
    my %sums = ($spec => $own // '', map { /^(\w{32}) ($root?)(.*)/ ? (($2 || $folder) . $3 => $1) : () } @others);
    rdb_ensure_file($rule, $_) for $fragment, keys %sums;
    return odfmp_is_plain($fragment) && !grep { Digest::MD5::md5_hex(odfmp_read($_) // '') ne $sums{$_} } keys %sums;
}

sub odfmp_build {
    my ($spec, $fragment, $inline, @options) = @_;
    my $status = system('odfmp', @options, $inline ? ('--base', '.') : (), '-o', $fragment, '--', $spec);
    odfmp_follow($spec, $fragment, $inline);
    return $status;
}

sub odfmp {
    my @figure = ($$Psource, "$_[0].tex", scalar($_[0] =~ m{-odfmp-[^/]*$}));
    return odfmp_owns(@figure) && !odfmp_follow(@figure) ? odfmp_build(@figure) : 0;
}

# JOB.odfmp has a line for each figure of odfmp.sty. It is data: a document gains no shell by it.
sub odfmp_orders {
    my $failed = 0;
    for (split /\r?\n/, odfmp_read("$_[0].odfmp")) {
        my @defines;
        push @defines, '-D', $1 while s/^-D (.*?) \| //;
        my ($state, $kind, $font, $width, $suffix, $spec) =
            /^(due|built) \| (file|inline) \| ([\d.]+pt) \| ([\d.]+pt|) \| ([\w-]*) \| (.+)/ or next;
        $spec = $_[0] =~ s{[^/]*$}{}r . $spec if $kind eq 'inline';
        my @figure = ($spec, $spec =~ s/\.\w+$//r . "$suffix.tex", $kind eq 'inline');
        next if !-e $spec || (odfmp_follow(@figure) || !odfmp_owns(@figure)) && $state eq 'built';
        my $status = odfmp_build(@figure, @defines, '--font-size', $font, $width ? ('--width', $width) : ());
        $failed ||= $status && $state eq 'due';    # otherwise the document may have dropped the figure
    }
    open(my $done, '>', "$_[0].odfmpdone") or return 1;
    return $failed ? 1 : 0;
}
