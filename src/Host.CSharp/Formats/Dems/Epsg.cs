using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>What the codes of the EPSG registry (version 10.076) stand for, where a GeoTIFF gives nothing but the code.</summary>
internal static partial class Epsg
{
    /// <summary>
    /// Each entry starts at the margin with an ellipsoid's radius and inverse flattening. Then come its own codes (e), those of
    /// geographic systems on it (g), and those of UTM grids on it, where 6330-6348:1N means that 6330 is zone 1 north and each
    /// further code is the next zone. The first entry is WGS 84. It also serves for every geographic system that is not listed,
    /// and for the plain grids of ETRS89 and NAD83, since GRS 80 differs from it by a tenth of a millimetre.
    /// </summary>
    private const string Table = """
        6378137 298.257223563 e7030 e7031 2089-2090:38N 2989:20N 3036-3037:36S 3164:58S 3307:39N 3405-3406:48N 3449-3450:17N
          4037-4038:35N 5382-5383:21S 5629:38S 5836:37N 5837:40N 7883:30S 9265:19S 9476-9482:46N 9487-9494:47S 23866-23872:46N
          23877-23884:47S 25828-25838:28N 26901-26923:1N 31838-31839:38N 32601-32660:1N 32701-32760:1S
        6378137 298.257222101 e1024 e7019 2037-2038:19N 2133-2135:58S 2148:21N 2149:18N 2150:17N 2151:13N 2152:12N 2153:11N
          2156:59S 2158:29N 2195:2S 2201-2203:18N 2955-2957:11N 2958-2962:17N 2972:22N 2975:40S 3038-3051:26N 3064-3065:32N
          3097-3101:51N 3154-3157:7N 3158-3160:14N 3169-3171:57S 3178-3189:18N 3296-3299:5S 3313:21N 3343-3345:28N
          3372-3373:59N 3706-3707:59N 3708-3726:1N 3740-3749:10N 3750-3751:4N 3761:22N 3767-3768:33N 3890-3892:37N
          4061-4063:33S 4082-4083:27N 4467:21N 4471:38S 4484-4489:11N 4559:20N 5014-5015:25N 5016:28N 5355:20S 5356:19S
          5357:21S 5361:19S 5362:18S 5387:18S 5388:17N 5389:19S 5396:26S 5490:20N 5644:39S 5700:1S 5839:17S 6210-6211:23N
          6328-6329:59N 6330-6348:1N 6366-6371:11N 6634-6635:4N 6636:2S 6688-6692:51N 6707-6709:32N 7074-7081:37S
          7374-7376:39N 7791-7793:32N 7799-7800:34N 7803:34N 7804:34N 7805:36N 7848-7858:48S 7887:30S 8455-8456:53S 8682:34N
          8687:33N 8692-8693:54N 8836-8840:36N 8903:1S 8909-8910:16N 8950-8951:18S 9149-9150:18S 9154-9155:18S 9156-9158:32S
          9295-9297:39N 9356-9360:36N 9391:35N 9697:12S 9698-9699:18S 9709:23N 9712:24N 9713:24N 9716:34N 20042:12S
          20048-20049:18S 22207-22222:7N 22307-22322:7N 22407-22422:7N 22607-22622:7N 22707-22722:7N 28348-28358:48S
          31965-31976:11N 31977-31985:17S 31986-31991:17N 31992-32000:17S
        6378136.5 298.2564151 e1025 g7682-7683
        6376045 310 e1026 g8042-8043
        6377563.396 299.3249646 e7001 g4001 g4188 g4277-4279
        6377340.189 299.3249646 e7002 g4002 g4299-4300
        6378160 298.25 e7003 e7050 g3821 g4003 g4202-4203 g4618 g4708 g5527 5463:17N 5531-5535:21S 5858:22S 5875-5877:18S
          20248-20258:48S 20348-20358:48S 29168-29172:18N 29187-29195:17S
        6377397.155 299.1528128 e7004 g3819 g3906 g4004 g4120 g4124-4125 g4149-4150 g4156 g4162 g4211 g4219 g4257 g4262 g4280
          g4289 g4294-4295 g4301 g4306 g4308 g4312 g4314 g4613 g4666 g4745-4746 g4801 g4804-4805 g4808 g4813-4815 g4818 g4820
          g4904 g5132 g5228-5229 g5681 g5830 g8351 g9267 2550:50S 2933:50S 3092-3096:51N 21148-21150:48S 26237:37N
        6377492.018 299.1528128 e7005 g4005 g4273 g4817
        6378293.64521 294.260676369 e7007 g4007 g4157 g4302 g4738 g5464
        6378206.4 294.978698214 e7008 g4008 g4127-4129 g4135-4139 g4169 g4216 g4242 g4253 g4267 g4608-4609 g4638 g4675 g4683
          g4695 g4717 g4723 g4726 g4995 g5451 g5467 2027-2030:15N 2031-2035:17N 2736-2737:36S 2987:21N 3356:17N 3357:17N
          3370-3371:59N 3769:20N 3920:20N 26701-26722:1N
        6378450.04755 294.978697165 e7009 g4009 g4268
        6378300.789 293.466315539 e7010 g4010 g4281
        6378249.2 293.466021294 e7011 g4011 g4155 g4193 g4206 g4213 g4223 g4226-4228 g4234 g4252 g4261 g4266 g4275 g4282 g4296
          g4304 g4310 g4315 g4671 g4807 g4811 g4816 g4821 2063-2064:28N 2215:32N 3461-3462:28N 22332:32N 22832:32N 23433:33N
          25231:31N 26632:32N 26692:32S 28232:32S 29635-29636:35N 31028:28N 31528-31529:28N
        6378249.145 293.465 e7012 g4012 g4132 g4134 g4142-4143 g4175 g4197-4198 g4201 g4210 g4212 g4220 g4232 g4246 g4250-4251
          g4256 g4260 g4263 g4270 g4307 g4600-4607 g4620 g4679-4681 g4696-4697 g4699-4701 g4703 g4713 g4731 g4736 g4743-4744
          g4819 g6881-6882 g6892 g6894 g8694 2040:30N 2041:30N 2042:29N 2043:29N 2161-2162:28N 2312:33N 2313:33N 3103-3105:28N
          3342:33S 3367-3369:28N 3391-3393:37N 3439-3440:39N 6915:40N 7005-7007:37N 20135-20138:35N 21035-21037:35S
          21095-21097:35N 22032-22033:32S 23239-23240:39N 26331-26332:31N 27037-27040:37N 30729-30732:29N
        6378249.145 293.4663077 e7013 g4013 g4209 g4222 20934-20936:34S 22234-22236:34S
        6378249.2 293.46598 e7014 g4014
        6377276.345 300.8017 e7015 g4015 g4131 g4144 g4239-4240 g4244 g4682 g5233 g6207 3148-3149:48N 23946-23948:46N
          24047-24048:47N 24305-24306:45N
        6377298.556 300.8017 e7016 g4016 g4298 29849-29850:49N
        6377304.063 300.8017 e7018 g4018 g4245 24547-24548:47N
        6378200 298.3 e7020 g4020 g4229 g4286 g4303 g4706 30339-30340:39N
        6378160 298.247 e7021 g4021 g4238 23846-23853:46N 23886-23894:46S
        6378388 297 e7022 g4022 g4123 g4153-4154 g4158-4161 g4165 g4181-4185 g4192 g4194-4196 g4199 g4204 g4207-4208 g4215
          g4218 g4221 g4224-4225 g4230-4231 g4233 g4235-4236 g4247-4249 g4254-4255 g4259 g4264-4265 g4271-4272 g4274 g4285
          g4287-4288 g4292 g4297 g4309 g4311 g4313 g4316 g4381 g4472 g4475 g4611 g4614-4616 g4621-4623 g4625-4626 g4628-4637
          g4639 g4641-4646 g4658 g4660 g4662-4665 g4668 g4672-4673 g4684-4685 g4688-4692 g4698 g4704-4705 g4707 g4709-4712
          g4714-4716 g4718-4719 g4721-4722 g4724-4725 g4727-4730 g4733-4735 g4739 g4741 g4753-4754 g4802-4803 g4806 g4809-4810
          g4823-4824 g4900 g4969 g5524 g6883 g8428 g9248 g9251 g9253 g9403 g9893 2058-2061:38N 2067:20N 2077-2080:32N 2084:19S
          2095:28N 2188-2189:25N 2190:26N 2191:28N 2216-2217:22N 2315-2316:19S 2942:28N 2943:28N 2969:20N 2970:20N 2971:22N
          2973:20N 2976:6S 2977:5S 2978:7S 2979:42S 2980:38S 2981:58S 2982:58S 2983:58S 2988:1S 2995:58S 2996:58S 2997:58S
          2998:58S 2999:38S 3054-3056:26N 3060:58S 3061:28N 3062:26N 3063:26N 3141:60S 3142:1S 3172:59S 3199:32N 3201-3203:33N
          3302:7S 3303:7S 3304:6S 3305:6S 3306:5S 3312:21N 3336:42S 3353:32S 3354:32S 3374:29N 3784:9S 3829:51N 4071:23S
          4474:38S 5337:25S 5536-5539:21S 5879:38S 7878:30S 7992:33S 9404-9405:27N 9406-9407:27N 20436-20440:36N
          20822-20824:22S 21817-21818:17N 22521-22525:21S 23028-23038:28N 24718-24720:18N 24817-24821:17N 24877-24882:17S
          25932:32S 26432:32S 27120:20N 27258-27260:58S 27429:29N 29220-29221:20S 29738-29739:38S 31121:21N
        6378245 298.3 e7024 g4024 g4147 g4164 g4178-4179 g4191 g4200 g4205 g4214 g4284 g4317 g4555 g4676-4678 g4991 g4993
          g5560-5561 20538-20539:38N
        6378145 298.25 e7025 g4025 g4276 g4760 g4891
        6376523 308.64 e7027 g4027 g4901-4902
        6378298.3 294.73 e7028 g4028 g4903
        6378300 296 e7029 g4029 g4168 g4174
        6378136.2 298.257223563 e7032 g4032
        6378136.3 298.257223563 e7033 g4033
        6378249.14481 293.466307656 e7034 g4034 g4241
        6371000 0 e7035 g4035
        6378160 298.247167427 e7036 g4036 g4237 g4291 29118-29122:18N 29177-29185:17S
        6378135 298.257 e7041 g4041 g4122 2219-2220:19N
        6377299.3656 300.801725543 e7042 g4042 g4243
        6378135 298.26 e7043 g4043 g4322 g4324 g4720 g4985 g4987 32201-32260:1N 32301-32360:1S 32401-32460:1N 32501-32560:1S
        6377301.243 300.8017255 e7044 g4044 g4145 24311-24313:41N
        6377299.151 300.8017255 e7045 g4045 g4146 24342-24347:42N
        6377483.86528 299.1528128 e7046 g4006 g4293 29333:33S
        6370997 0 e7047 e7052 g4052
        6371007 0 e7048 g4047
        6378140 298.257 e7049 g4610
        6377019.27 300 e7051 g4657
        6378270 297 e7053 g4732
        6378136 298.257839303 e7054 g4740 g4923 g7678 g7680 g9474-9475
        6378306.3696 293.466307656 e7055 g4748 g4752
        6377295.664 300.8017 e7056 g4751
        6371228 0 e7057 g4053
        6378273 298.279411123 e7058 g4054
        6378137 0 e7059 g4055
        """;

    private static readonly Lazy<Entry[]> Entries = new(() => [.. Table.Replace("\n  ", " ").Split('\n').SelectMany(Parse)]);

    public static Ellipsoid? EllipsoidOf(int code) => Find("e", code)?.Shape;

    /// <summary>The ellipsoid of a geographic system.</summary>
    public static Ellipsoid ShapeOf(int code) => Find("g", code)?.Shape ?? Ellipsoid.Earth;

    /// <summary>Whether a geographic system counts longitudes from Paris, Ferro or another old meridian.</summary>
    public static bool HasOtherMeridian(int code) => code is >= 4801 and <= 4821 or >= 4901 and <= 4904 or 5229 or 8042 or 8043;

    /// <summary>The projection of a projected system; null if it is not one that is read.</summary>
    public static Projection? ProjectionOf(int code) =>
        code switch
        {
            3031 => MapProjection.Polar(Ellipsoid.Earth, -71, 0, 1, default),
            3413 => MapProjection.Polar(Ellipsoid.Earth, 70, -45, 1, default),
            3976 => MapProjection.Polar(Ellipsoid.Earth, -70, 0, 1, default),
            3995 => MapProjection.Polar(Ellipsoid.Earth, 71, 0, 1, default),
            5041 or 32661 => UniversalPolar(90),
            5042 or 32761 => UniversalPolar(-90),
            4087 => Projections.Create(ProjectionKind.Equirectangular, Ellipsoid.Earth, default),
            // Germany's grids with the zone written before the easting.
            5649 or 5651 => WithZonePrefix(31),
            4647 or 5652 => WithZonePrefix(32),
            5650 or 5653 => WithZonePrefix(33),
            _ => Find("", code) is { } run ? Projections.Utm(run.Shape, run.Zone + code - run.First, run.IsSouth) : null,
        };

    /// <summary>Metres in the unit of a vertical system. All but these few are in metres.</summary>
    public static double VerticalUnitOf(int code) =>
        code switch
        {
            5702 or 6358 or 6359 or 6360 or 8052 or 8053 => ValueEncoding.SurveyFoot,
            5614 or 6130 or 6131 or 6132 or 8050 or 8051 or 8228 or 8897 => ValueEncoding.Foot,
            5754 => ValueEncoding.BritishFoot,
            _ => 1,
        };

    /// <summary>Whether a vertical system counts downward.</summary>
    public static bool IsDepth(int code) =>
        code
            is 5336
                or 5612
                or 5614
                or 5706
                or 5715
                or 5734
                or 5739
                or 5789
                or 5831
                or (>= 5861 and <= 5867)
                or 5873
                or (>= 6357 and <= 6359)
                or 7976
                or 8051
                or 8053
                or 8358
                or 8378
                or 8897
                or 9287
                or 9288
                or 9672;

    /// <summary>Metres in a unit of length; null if it is not a known one.</summary>
    public static double? LengthOf(int code) =>
        code switch
        {
            1025 => 0.001,
            1033 => 0.01,
            9001 => 1,
            9002 => ValueEncoding.Foot,
            9003 => ValueEncoding.SurveyFoot,
            9014 => 6 * ValueEncoding.Foot,
            9036 => 1000,
            9095 => ValueEncoding.BritishFoot,
            9096 => 3 * ValueEncoding.Foot,
            _ => null,
        };

    private static Projection UniversalPolar(double pole) =>
        MapProjection.Polar(Ellipsoid.Earth, pole, 0, 0.994, new MapPoint(2e6, 2e6));

    private static Projection WithZonePrefix(int zone)
    {
        var utm = Projections.Utm(Ellipsoid.Earth, zone, false);
        return new Projection(utm.Kind, utm.Ellipsoid, utm.Origin, utm.Scale, new MapPoint(zone * 1e6 + utm.Offset.X, 0));
    }

    private static Entry? Find(string kind, int code) =>
        Array.Find(Entries.Value, entry => entry.Kind == kind && code >= entry.First && code <= entry.Last);

    private static IEnumerable<Entry> Parse(string line)
    {
        var words = TextFile.Words(line);
        var inverseFlattening = double.Parse(words[1]);
        var shape = new Ellipsoid(double.Parse(words[0]), inverseFlattening > 0 ? 1 / inverseFlattening : 0);
        foreach (var run in words.Skip(2).Select(word => Run().Match(word).Groups))
        {
            var first = int.Parse(run["first"].Value);
            var last = run["last"].Success ? int.Parse(run["last"].Value) : first;
            var zone = run["zone"].Success ? int.Parse(run["zone"].Value) : 0;
            yield return new Entry(run["kind"].Value, first, last, shape, zone, run["half"].Value == "S");
        }
    }

    [GeneratedRegex(@"(?<kind>[eg]?)(?<first>\d+)(-(?<last>\d+))?(:(?<zone>\d+)(?<half>[NS]))?")]
    private static partial Regex Run();

    private sealed record Entry(string Kind, int First, int Last, Ellipsoid Shape, int Zone, bool IsSouth);
}
