(** Reading a text one byte at a time, and handing on each line's words as it ends.

    So no file has to be in memory whole. *)

From MaxSAT Require Export Lists.

Definition cut (later : list text) (c : ascii) : list text :=
  if blank c then [] :: later else (c :: hd [] later) :: tl later.

Fixpoint until_comment (may_begin : bool) (kept words : list text) : list text :=
  match words with
  | [] => reverse kept
  | [] :: rest => until_comment may_begin kept rest
  | (c :: cs) as word :: rest =>
      if may_begin && (c =? "c")%char then reverse kept
      else until_comment (is word "0") (word :: kept) rest
  end.

Definition words_backwards (backwards : text) : list text :=
  until_comment true [] (fold_left cut backwards [[]]).

Lemma until_comment_spec words : forall may_begin kept,
  until_comment may_begin kept words = rev kept ++ uncommented may_begin (filter nonempty words).
Proof.
  induction words as [|[|c cs] words IH]; intros;
    cbn [until_comment filter nonempty uncommented hd];
    [|auto|destruct (_ && _)]; rewrite ?reverse_rev, ?app_nil_r, ?IH; auto.
  simpl. now rewrite <- app_assoc.
Qed.

Lemma words_backwards_spec line : words_backwards (rev line) = words_of line.
Proof.
  unfold words_backwards, words_of. rewrite until_comment_spec. simpl. do 2 f_equal.
  induction line as [|c line IH]; [easy|]. simpl. now rewrite fold_left_app, IH.
Qed.

Section Lines.
  Context {S : Type} (on_line : S -> list text -> result S).

  (** After a failure, [line_number] stays at its line. *)
  Record reading := Reading { line_so_far : text; line_number : N; so_far : result S }.

  Definition begin (s : S) : reading := Reading [] 1 (Ok s).

  Definition end_line (r : reading) : result S :=
    let* s := so_far r in
    let words := words_backwards (line_so_far r) in
    if nonempty words then on_line s words else Ok s.

  Definition feed (r : reading) (c : ascii) : reading :=
    match so_far r with
    | Failed _ _ => r
    | Ok _ =>
        if line_end c then
          let next := end_line r in
          let counts := match next with Ok _ => (c =? "010")%char | Failed _ _ => false end in
          Reading [] (if counts then N.succ (line_number r) else line_number r) next
        else Reading (c :: line_so_far r) (line_number r) (so_far r)
    end.

  Lemma feed_spec t : forall r, end_line (fold_left feed t r) =
    let* s := so_far r in
    let first := rev (line_so_far r) ++ hd [] (pieces line_end t) in
    each on_line (filter nonempty (map words_of (first :: tl (pieces line_end t)))) s.
  Proof.
    assert (whole :
      forall t, hd [] (pieces line_end t) :: tl (pieces line_end t) = pieces line_end t).
    { intros [|c u]; simpl; [|destruct (line_end c)]; easy. }
    assert (last : forall r rest,
      (let* s := end_line r in each on_line (filter nonempty rest) s) =
      let* s := so_far r in
      each on_line (filter nonempty (words_of (rev (line_so_far r) ++ []) :: rest)) s).
    { intros r rest. unfold end_line. rewrite app_nil_r, <- words_backwards_spec, rev_involutive.
      destruct (so_far r); [|easy]. simpl. now destruct (nonempty _). }
    induction t as [|c t IH]; intros r; cbv zeta.
    - etransitivity; [|apply (last r [])]. simpl. now destruct (end_line r).
    - cbn [fold_left pieces]. rewrite IH. unfold feed. specialize (last r).
      destruct (so_far r) eqn:E; [|now rewrite E]. cbv zeta.
      destruct (line_end c); cbn [so_far line_so_far rev hd tl app].
      + rewrite whole. apply last.
      + now rewrite <- app_assoc.
  Qed.

  Theorem lines_spec t s : end_line (fold_left feed t (begin s)) = each on_line (lines_of t) s.
  Proof.
    rewrite feed_spec. unfold lines_of. cbn [begin so_far line_so_far rev app]. do 3 f_equal.
    destruct t as [|c u]; simpl; [|destruct (line_end c)]; easy.
  Qed.
End Lines.
