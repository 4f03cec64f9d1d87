# Has latexmk build NAME.tex from NAME.yaml, and again when the spec or a file it reads changes.
# Copy this into your latexmkrc, or run: latexmk -r "$(kpsewhich odfmp.latexmkrc)"
# With \odfmp{NAME}, any number of new figures is built in one pass.
add_cus_dep($_, 'tex', 0, 'odfmp') for qw(yaml yml bezier);

sub odfmp {
    my $status = system('odfmp', '-f', 'tex', "--depfile=$_[0].d", '--', $$Psource);
    return $status if $status;
    open(my $rules, '<', "$_[0].d") or return 1;
    my (undef, $inputs) = split /(?<!\\): /, scalar <$rules>, 2;
    close $rules;
    unlink "$_[0].d";
    rdb_ensure_file($rule, s/\\(.)/$1/gr =~ s/\$\$/\$/gr) for $inputs =~ /((?:\\.|\S)+)/g;
    return 0;
}
