word: Mr.
    nothing can take "Mr."
word: Mr.
temporary entry: Mr. {[scat n:prop] [allo n0]}
    match: Mr. {[scat n:prop] [allo n0]} Mr.
      rule first, line 20
        failed: NEXTCAT = [scat n]
        met: NEXTCAT = ![inflected +]
      rule first, line 25
        failed: NEXTCAT = [scat OR n n:pt]
      rule first, line 30
        failed: NEXTCAT = [scat v]
        met: NEXTCAT = ![inflected +]
      rule first, line 35
        failed: NEXTCAT = [scat v]
      rule first, line 40
        failed: NEXTCAT = [scat adj]
        met: NEXTCAT = ![inflected +]
      rule first, line 45
        failed: NEXTCAT = [scat pfx]
      rule first, line 51
        failed: NEXTCAT = [scat on]
      rule first, line 57
        met: NEXTCAT = [scat OR n:prop n:let chi fam neo test]
        category: {[scat n:prop] [allo n0]}  parse: Mr.
          rule last, line 774
            met: STARTCAT = ![bound +]
            met: STARTCAT = ![scat pfx]
            result: {[scat n:prop]}  parse: Mr.
