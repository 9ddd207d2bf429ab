using D2DEmu.Cli;

using var interruption = new Interruption();
return Tool.Run(args, Terminal.OfProcess(), interruption.Token);
