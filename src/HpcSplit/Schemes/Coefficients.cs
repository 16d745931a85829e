namespace HpcSplit.Schemes;

/// <summary>The coefficients of the built-in schemes. docs/schemes.md gives their sources.</summary>
internal static class Coefficients
{
    public static Scheme Lie() => new([1], [1]);

    public static Scheme Strang() => new([1], [0.5, 0.5]);

    public static Scheme Yoshida4() => TripleJump(Math.Cbrt(2));

    public static Scheme Sc3c() => Strang().Repeat(SymmetricConjugate(2, [new(0.5, Math.Sqrt(3) / 6)]));

    public static Scheme Sc4c() => Strang().Repeat(SymmetricConjugate(3, [new(0.25, Math.Sqrt(5.0 / 3) / 4), 0.5]));

    public static Scheme P4c() => TripleJump(Math.Cbrt(2) * new Complex(-0.5, Math.Sqrt(3) / 2));

    public static Scheme Sc3r() => new(
        Palindrome(3, [0.3, 0.4]),
        SymmetricConjugate(4, [new(13.0 / 126, -Math.Sqrt(29.5) / 63), new(25.0 / 63, 5 * Math.Sqrt(29.5) / 126)]));

    public static Scheme Sc4r() => new(
        Palindrome(5, [0.125, 0.23670501659941197298, 0.27658996680117605403]),
        SymmetricConjugate(6,
        [
            new(0.03881396214419327198, -0.045572109263923104872), new(0.19047619047619047619, 0.115462072300408741306),
            new(0.27070984737961625182, -0.148322245509626403888),
        ]));

    public static Scheme P4r() => new(
        Palindrome(4, [0.25, 0.25]),
        Palindrome(5, [new(0.1, -1.0 / 30), new(4.0 / 15, 2.0 / 15), new(4.0 / 15, -0.2)]));

    public static Scheme XiSc4r() => P4r().Conjugate().Then(P4r());

    public static Scheme XiP4r() => Sc3r().Conjugate().Then(Sc3r());

    public static Scheme Rkn4() => new(
        Palindrome(6, [0.245298957184271, 0.60487266571108, -0.350171622895351]),
        Palindrome(7, [0.0829844064174052, 0.396309801498368, -0.0390563049223486, 0.1195241940131508]));

    public static Scheme Rkn6() => new(
        Palindrome(11,
        [
            0.123229775946271, 0.290553797799558, -0.127049212625417, -0.246331761062075, 0.357208872795928, 0.20477705429147,
        ]),
        Palindrome(12,
        [
            0.0414649985182624, 0.198128671918067, -0.0400061921041533, 0.0752539843015807, -0.0115113874206879,
            0.2366699247869311,
        ]));

    public static Scheme Rkn8() => new(
        Palindrome(20,
        [
            0.0505805, 0.149999, -0.0551795510771615573511026950361, 0.423755898835337951482264998051,
            -0.213495353584659048059672194633, -0.0680769774574032619111630736274, 0.227917056974013435948887201671,
            -0.235373619381058906524740047732, 0.387413869179878047816794031058, -0.1675408234889466614012682197515,
        ]),
        Palindrome(19,
        [
            0.129478606560536730662493794395, 0.222257260092671143423043559581, -0.057751489332514720475702324632,
            -0.0578312262103924910221345032763, 0.103087297437175356747933252265, -0.140819612554090768205554103887,
            0.0234462603492826276699713718626, 0.134854517356684096617882205068, 0.0287973821073779306345172160211,
            0.2289620083865401878950990652052,
        ]),
        Flow.Kinetic);

    public static Scheme Bm6() => new(
        Palindrome(11,
        [
            0.0502627644003922, 0.413514300428344, 0.0450798897943977, -0.188054853819569, 0.54196067845078,
            -0.7255255585086898,
        ]),
        Palindrome(10, [0.148816447901042, -0.132385865767784, 0.067307604692185, 0.432666402578175, -0.016404589403618]),
        Flow.Kinetic);

    public static Scheme Sc5rRkn() => new(
        Palindrome(8, [0.1355657981763769, 0.12110548685533656, 0.040926280383255811, 0.202402434585030729]),
        SymmetricConjugate(9,
        [
            new(0.048, -0.0045117121645322032), new(0.159, 0.039915395925895825),
            new(0.08808186616153123, -0.19475521098317861), new(0.08139005735125036, 0.17341123352295854), 0.24705615297443682,
        ]));

    public static Scheme Sc6rRkn() => new(
        Palindrome(11, [0.0852, 0.047358568390005, 0.1553620075936, 0.10012117440925, 0.10547836949919, 0.01295976021591]),
        SymmetricConjugate(12,
        [
            new(0.028, -0.00953291545417), new(0.08562523731685, 0.0718344013568), new(0.093315833979, -0.09161071812994),
            new(0.11799012127542, 0.0702739287203), new(0.16176918420712, -0.04327349898459),
            new(0.01329962322161, -0.2203293328195),
        ]));

    public static Scheme Sc6r() => new(
        Palindrome(15,
        [
            0.08092666015955027, 0.06736427978832901, 0.057276240999706116, 0.06428730473896961, 0.05528732144478408,
            0.02566179136566552, 0.10559039215618958, 0.087212018693611628,
        ]),
        SymmetricConjugate(16,
        [
            new(0.03, -0.0028985018717006387), new(0.08826477458499815, 0.019065371639195743),
            new(0.07026507350715319, -0.05226928459003309), new(0.051044248093469226, 0.07580262639617709),
            new(0.040506044227148555, -0.07981221177569087), new(0.03061653536468681, 0.07254698089135206),
            new(0.10349890449629792, -0.03539199012223482), new(0.085804419726246149, 0.0111821298374971054),
        ]));

    public static Scheme Bccm4() => new(
        Palindrome(4, [0.185968819599109155, 0.314031180400890845]),
        Palindrome(5,
        [
            new(0.060078275263542355, -0.06031484125337852), new(0.2702118391336108, 0.15290393229116195),
            new(0.33941977120569369, -0.18517818207556686),
        ]));

    public static Scheme Bccm6() => new(
        Palindrome(16, [0.0625, 0.0625, 0.0625, 0.0625, 0.0625, 0.0625, 0.0625, 0.0625]),
        Palindrome(17,
        [
            new(0.028920177910074098791, -0.005936580835725746103), new(0.05665435138364987616, 0.020841963949772627119),
            new(0.067258385822722143569, -0.03938639374881236246), new(0.070333980553260772061, 0.058952097930307840316),
            new(0.07709510083809917358, -0.038247636602014810025), new(0.042022140317231098258, -0.033116379859951038579),
            new(0.05014739774993778428, 0.061283684958324249562), new(0.047750191909146143447, -0.032332468814362628262),
            new(0.119636547031757819708, 0.015883426044923736864),
        ]));

    public static Scheme Chin4() => new(
        Palindrome(2, [0.5]),
        Palindrome(3, [0.166666666666666666666, 0.666666666666666666666]),
        Flow.Potential,
        Palindrome(3, [0, 0.013888888888888888888]));

    public static Scheme Omf6() => new(
        Palindrome(6, [0.1098059301577147, 0.4828099940251012, -0.0926159241828159]),
        Palindrome(5, [0.2693816517677854, 0.07611936345860829, 0.30899796954721262]),
        Flow.Kinetic,
        Palindrome(5, [0.001011249349033012, -0.001803378129376054, 0.01083650107661986]));

    private static Scheme TripleJump(Complex cubeRootOfTwo)
    {
        Complex gamma = 1 / (2 - cubeRootOfTwo);
        return Strang().Repeat(gamma, 1 - 2 * gamma, gamma);
    }

    private static Complex[] Palindrome(int length, Complex[] half) => Mirror(length, half, conjugate: false);

    private static Complex[] SymmetricConjugate(int length, Complex[] half) => Mirror(length, half, conjugate: true);

    private static Complex[] Mirror(int length, Complex[] half, bool conjugate)
    {
        Complex[] whole = new Complex[length];
        for (int i = 0; i < half.Length; i++)
            (whole[^(i + 1)], whole[i]) = (conjugate ? Complex.Conjugate(half[i]) : half[i], half[i]);
        return whole;
    }
}
